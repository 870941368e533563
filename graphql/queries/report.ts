// Only the operators' schema has it, since it verifies the whole record.
import { type ReviewReport, reviewReport } from "../../report/report.js";
import { builder, needed } from "../builder.js";
import { WARNINGS } from "../common.js";
import { COSTS } from "../limits.js";
import { shape } from "../shapes.js";

const ReportType = shape<ReviewReport>("Report", "An annual review's evidence, for sign-off and for a regulator.", {
  year: ["Int", "The review's year."],
  html: ["String", "One page that needs no other file, and prints well."],
  head: ["String", "The hash of the record's last entry when it was made."],
  verified: ["Boolean", "Whether the whole record passed verification."],
  warnings: WARNINGS,
});

builder.queryField("report", (t) =>
  t.field({
    type: ReportType,
    description: "What `penny report` writes. The readers' route on AWS does not have it.",
    args: { year: t.arg(needed("Int", "The year in whose December the review was held.")) },
    extensions: { cost: 6 * COSTS.derivation },
    resolve: (_, { year }, { program }) => reviewReport(program, `${year}`),
  }),
);
