// Whatever takes a file. `reconcile` writes nothing, but it is here so that the readers' Lambda needs no file reader.
import { isEncoding } from "../../core/intake/containers/encodings.js";
import type { CheckedFile, ReadOptions } from "../../core/intake/file.js";
import { readBytes } from "../../core/intake/read-bytes.js";
import { type Reconciliation, reconcile } from "../../core/program/asking/reconcile.js";
import { type AdoptResult, adopt } from "../../core/program/loading/adopt.js";
import { type ImportSummary, importFiles } from "../../core/program/loading/import.js";
import type { LeftOut } from "../../core/program/loading/published-list.js";
import { parseDay } from "../../core/rules/calendar/dates.js";
import { PennyError, quoted } from "../../core/rules/errors.js";
import type { ImportKind } from "../../core/rules/market/inputs.js";
import { builder, KNOWN_AT, needed, ON } from "../builder.js";
import { EffectType, WARNINGS } from "../common.js";
import { asked, optional } from "../context.js";
import { COSTS } from "../limits.js";
import { choice, orNull, shape } from "../shapes.js";
import { ACTION_FIELDS, DRY_RUN, payloadOf, perform } from "./payloads.js";

const DateOrderType = choice<"mdy" | "dmy">("DateOrder", "How to read a date like 01/02/2024.", {
  mdy: "The month first.",
  dmy: "The day first.",
});

const DecimalMarkType = choice<"point" | "comma">("DecimalMark", "How to read a number like 1.234.", {
  point: "The point is the decimal mark.",
  comma: "The comma is the decimal mark.",
});

const ImportKindType = choice<ImportKind>("ImportKind", "What a file holds.", {
  volume: "Contracts by day or month.",
  prices: "The underlyings' closes.",
  classes: "Which classes are multiply listed, and when each first traded.",
  pilot: "The classes of the Penny Pilot.",
  events: "Corporate actions, renames, delistings and ineligibilities.",
  increments: "Roots whose increments come from another rule.",
  "opening-widths": "The exchange's Quality Opening Market table.",
});

const FileInput = builder.inputType("FileInput", {
  description: "A file, given as either `text` or `base64`.",
  fields: (t) => ({
    name: t.field(needed("String", "Its name, which stays in the record.")),
    text: t.string({ description: "Its content, if it is text." }),
    base64: t.string({ description: "Its bytes: for a workbook, a compressed file or text in another encoding." }),
    dateOrder: t.field({ type: DateOrderType, description: "Needed only if all its dates read both ways." }),
    decimal: t.field({ type: DecimalMarkType, description: "Needed only if all its numbers read both ways." }),
    sheet: t.string({ description: "The sheet to read, in a workbook with several." }),
    encoding: t.string({ description: "The code page of `base64` text that is not UTF-8 or UTF-16." }),
  }),
});

type GivenFile = typeof FileInput.$inferInput;

function bytesOf({ text, base64, encoding }: GivenFile): Buffer {
  if (typeof text === "string" && typeof base64 !== "string") {
    if (!encoding) return Buffer.from(text);
    throw new PennyError("BAD_INPUT", "An encoding goes with base64. Text is already decoded.");
  }
  if (typeof base64 !== "string" || typeof text === "string") {
    throw new PennyError("BAD_INPUT", "Give the file as either text or base64.");
  }
  const bytes = Buffer.from(base64, "base64");
  // Node skips what it cannot decode, which would pass a damaged file on as a shorter one.
  if (bytes.toString("base64").replace(/=+$/, "") === base64.replace(/\s/g, "").replace(/={1,2}$/, "")) return bytes;
  throw new PennyError("BAD_FILE", "The file's content is not base64.");
}

function read(file: GivenFile, options: Pick<ReadOptions, "kind" | "on">): Promise<CheckedFile> {
  const { name, dateOrder, decimal, sheet, encoding } = file;
  if (!name.trim()) throw new PennyError("BAD_INPUT", "Give the file a name.");
  if (encoding && !isEncoding(encoding)) {
    throw new PennyError("BAD_INPUT", `The encoding ${quoted(encoding)} is unknown. Try windows-1252 or shift_jis.`);
  }
  return readBytes(name, bytesOf(file), {
    ...options,
    dateOrder: dateOrder ?? undefined,
    decimal: decimal ?? undefined,
    sheet: sheet ?? undefined,
    encoding: encoding || undefined,
  });
}

const ImportStatusType = choice<ImportSummary["status"]>("ImportStatus", "What an import did.", {
  imported: "The file is new to the record.",
  unchanged: "The record already has this file.",
});

const ImportSummaryType = shape<ImportSummary>("ImportSummary", "What came of one file.", {
  file: ["String", "Its name."],
  kind: ["String", "What it holds, such as `volume`."],
  format: ["String", "The layout that was recognised."],
  sha256: ["String", "The hash of its bytes."],
  rows: ["Int", "How many rows it has."],
  from: [orNull("String"), "Its first day or month."],
  to: [orNull("String"), "Its last day or month."],
  status: [ImportStatusType, "Whether it was new."],
  entry: ["Int", "The position of its import, which `withdraw` takes."],
  replaced: ["Int", "How many earlier figures it changed."],
  dryRun: ["Boolean", "True if nothing was recorded."],
  effect: [EffectType, "What it does to the list."],
  warnings: WARNINGS,
});

const LeftOutType = shape<LeftOut>("LeftOut", "A row of a published list that is not a class of the program.", {
  symbol: ["String", "The row's symbol."],
  why: ["String", "Why it was set aside."],
});

const AdoptResultType = shape<AdoptResult>("AdoptResult", "What an adoption recorded.", {
  ...ACTION_FIELDS,
  members: ["Int", "How many classes were adopted."],
  leftOut: [[LeftOutType], "The rows that were set aside."],
});

const DifferenceType = shape<Reconciliation["differences"][number]>("ListDifference", "A class in only one list.", {
  symbol: ["String", "The class."],
  inList: ["Boolean", "Whether the published list has it."],
  inRecord: ["Boolean", "Whether the record has it."],
  explanation: ["String", "Why the record has it in or out."],
});

const ReconciliationType = shape<Reconciliation>("Reconciliation", "The record against a published list.", {
  on: ["Date", "The day compared."],
  agreed: ["Int", "How many classes both have."],
  differences: [[DifferenceType], "By symbol.", 100],
  leftOut: [[LeftOutType], "The list's rows that were set aside."],
  warnings: WARNINGS,
});

const LIST = needed(FileInput, "An exchange's published list, or one symbol a line.");

builder.mutationFields((t) => ({
  importFile: t.field({
    type: payloadOf("ImportFilePayload", ImportSummaryType),
    description: "Imports one file. A bad file is refused whole. It runs no job.",
    args: {
      file: t.arg(needed(FileInput, "The file.")),
      kind: t.arg({ type: ImportKindType, description: "Needed only if the file's layout does not show it." }),
      on: t.arg({ type: "Date", description: "The day of a file without dates." }),
      again: t.arg.boolean({ description: "Import a file that the record has, to bring back replaced figures." }),
      dryRun: t.arg(DRY_RUN),
    },
    extensions: { cost: COSTS.derivation },
    resolve: (_, args, context) =>
      perform(context, args, async (program) => {
        const on = optional(args.on, parseDay) ?? undefined;
        const file = await read(args.file, { kind: args.kind ?? undefined, on });
        return (await importFiles(program, [file], { on, again: args.again }))[0] as ImportSummary;
      }),
  }),

  adopt: t.field({
    type: payloadOf("AdoptPayload", AdoptResultType),
    description: "Starts the record from a published list.",
    args: {
      file: t.arg(LIST),
      on: t.arg(needed("Date", "The day from whose start the list holds.")),
      replace: t.arg.boolean({ description: "Replace a list that was adopted in error. Every job is decided anew." }),
      reason: t.arg.string({ description: "Why. It stays in the record, and `replace` needs it." }),
      dryRun: t.arg(DRY_RUN),
    },
    extensions: { cost: COSTS.derivation },
    resolve: (_, args, context) =>
      perform(context, args, async (program) => {
        const on = parseDay(args.on);
        const file = await read(args.file, { kind: "pilot", on });
        return adopt(program, file, { on, replace: args.replace, reason: args.reason });
      }),
  }),
}));

builder.queryField("reconcile", (t) =>
  t.field({
    type: ReconciliationType,
    description: "Compares the record with a published list. The readers' route on AWS does not have it.",
    args: { file: t.arg(LIST), on: t.arg(ON), knownAt: t.arg(KNOWN_AT) },
    extensions: { cost: 4 * COSTS.derivation, operatorOnly: true },
    async resolve(_, args, context) {
      const { program, state, on } = asked(context, args);
      return reconcile(program, state, await read(args.file, { kind: "pilot", on }), on);
    },
  }),
);
