import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statfsSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Calendar } from "../core/rules/calendar/calendar.js";
import { parseDay } from "../core/rules/calendar/dates.js";
import { CLASSES, copyToDays, SYMBOLS, writeOccDays } from "./import-market.js";

const PENNY = fileURLToPath(new URL("../cli/main.js", import.meta.url));
const LAST_DAY = parseDay("2025-11-28");
const REVIEW_DAY = "2025-12-01";
const SIX_MONTHS = 126;
const ROUNDS = 3;
const SUM_BY_CLASS = "FNR > 1 { sides[$2] += $1 } END { for (symbol in sides) print symbol, sides[symbol] / 2 }";
/** Loaded into each measured process, to report its peak memory in KiB on descriptor 3. */
const REPORT_PEAK = `data:text/javascript,import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";
if (isMainThread) process.on("exit", () => writeSync(3, String(process.resourceUsage().maxRSS)));`;

interface Run {
  seconds: number;
  peakMb: number;
  output: string;
}

function timed(program: string, args: string[]): Run {
  const start = performance.now();
  const run = spawnSync(program, args, { stdio: ["ignore", "pipe", "pipe", "pipe"], encoding: "utf8", maxBuffer: 1e9 });
  const seconds = (performance.now() - start) / 1000;
  if (run.status !== 0) throw new Error(`${program} failed: ${run.error?.message ?? run.stderr + run.stdout}`);
  return { seconds, peakMb: (Number(run.output[3]) * 1024) / 1e6, output: run.stdout };
}

const penny = (data: string, ...args: string[]): Run =>
  timed(process.execPath, ["--import", REPORT_PEAK, PENNY, ...args, "--data", data, "--json"]);

const median = (runs: Run[]): number => runs.map((run) => run.seconds).sort((a, b) => a - b)[runs.length >> 1] ?? NaN;
const report = (what: string, figure: string): void => console.log(`  ${what.padEnd(34)}${figure}`);

/** A fast import of the wrong figures would be no result. */
function requireSameSums(data: string, sums: Run): void {
  const ranking = JSON.parse(penny(data, "ranking", "--from", "2025-06", "--to", "2025-11").output);
  const expected = new Set(sums.output.split("\n"));
  const same = (ranking as { symbol: string; volume: number }[]).filter((row) =>
    expected.has(`${row.symbol} ${row.volume}`),
  );
  if (same.length !== CLASSES) throw new Error(`Only ${same.length} of ${CLASSES} classes have mawk's sum.`);
}

/** Adopts a list in which some members must leave and some classes must join, and times the run that decides so. */
function timeReview(folder: string, data: string): Run {
  const [list, closes] = [join(folder, "list.txt"), join(folder, "closes.csv")];
  writeFileSync(list, `symbol\n${SYMBOLS.filter((_, rank) => rank < 726 && rank % 2 === 0).join("\n")}\n`);
  writeFileSync(
    closes,
    `date,symbol,close\n${SYMBOLS.map((name, rank) => `${LAST_DAY},${name},${5 + (rank % 250)}\n`).join("")}`,
  );
  penny(data, "adopt", list, "--on", LAST_DAY);
  penny(data, "import", closes);
  const run = penny(data, "run", "--through", REVIEW_DAY);
  if (!penny(data, "changes").output.includes('"b2"')) throw new Error("The review removed no class.");
  return run;
}

function compareWithMawk(folder: string, paths: string[]): number {
  const hasMawk = spawnSync("mawk", ["BEGIN {}"]).status === 0;
  const [sums, imports, reviews, idle]: [Run[], Run[], Run[], Run[]] = [[], [], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    const data = join(folder, `data-${round}`);
    if (hasMawk) sums.push(timed("mawk", ["-F,", SUM_BY_CLASS, ...paths]));
    imports.push(penny(data, "import", ...paths));
    reviews.push(timeReview(folder, data));
    idle.push(penny(data, "run", "--through", REVIEW_DAY));
    if (sums[0] && round === 0) requireSameSums(data, sums[0]);
  }
  const [sum, seconds, review] = [median(sums), median(imports), median(reviews)];
  report("mawk, summing", hasMawk ? `${sum.toFixed(2)} s` : "not installed, so there is no ratio");
  report(
    "penny import",
    `${seconds.toFixed(2)} s${hasMawk ? `, ${(seconds / sum).toFixed(2)} times mawk (at most 1.5)` : ""}`,
  );
  report("peak memory", `${Math.max(...imports.map((run) => run.peakMb)).toFixed(0)} MB (under 500)`);
  report(
    "penny run: review and screen",
    `${review.toFixed(2)} s, ${(review / seconds).toFixed(2)} of the import (under 0.33)`,
  );
  report("penny run, with nothing due", `${median(idle).toFixed(2)} s, which the line above includes`);
  return seconds;
}

/** Whole processes, wall-clock time, the median of alternating rounds, with the files in the page cache. */
export async function benchImport(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "penny-bench-"));
  try {
    const days = new Calendar().tradingDays(parseDay("2020-01-01"), LAST_DAY).slice(-10 * SIX_MONTHS);
    const { paths, rows } = writeOccDays(join(folder, "occ"), days.slice(-SIX_MONTHS));
    const bytes = paths.reduce((sum, path) => sum + statSync(path).size, 0);
    const size = `${rows.toLocaleString("en-US")} rows, ${CLASSES} classes, ${(bytes / 1e6).toFixed(0)} MB`;
    console.log(`Import: ${paths.length} OCC files, ${size}`);
    const seconds = compareWithMawk(folder, paths);

    const { bavail, bsize } = statfsSync(folder);
    if (bavail * bsize < 11 * bytes) return report("ten times the rows", "not measured: too little free disk");
    copyToDays(paths, join(folder, "occ"), days.slice(0, -SIX_MONTHS));
    const large = penny(join(folder, "data-large"), "import", join(folder, "occ"));
    const growth = `${(large.seconds / seconds).toFixed(1)} times as long`;
    report(
      "ten times the rows (five years)",
      `${large.seconds.toFixed(2)} s, ${growth}, ${large.peakMb.toFixed(0)} MB`,
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
