// Whole processes, by the wall clock.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const PENNY = fileURLToPath(new URL("../cli/main.js", import.meta.url));
/** Loaded into a measured process, to report its peak memory in KiB on descriptor 3. */
export const REPORT_PEAK = `data:text/javascript,import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";
if (isMainThread) process.on("exit", () => writeSync(3, String(process.resourceUsage().maxRSS)));`;

export interface Run {
  seconds: number;
  /** Of `penny` only. */
  peakMb: number;
  output: string;
}

export function timed(program: string, args: string[], statuses: number[] = [0]): Run {
  const start = performance.now();
  const run = spawnSync(program, args, { stdio: ["ignore", "pipe", "pipe", "pipe"], encoding: "utf8", maxBuffer: 1e9 });
  const seconds = (performance.now() - start) / 1000;
  if (!statuses.includes(run.status ?? -1)) {
    throw new Error(`${program} failed: ${run.error?.message ?? run.stderr + run.stdout}`);
  }
  return { seconds, peakMb: (Number(run.output[3]) * 1024) / 1e6, output: run.stdout };
}

export const penny = (args: string[], statuses?: number[]): Run =>
  timed(process.execPath, ["--import", REPORT_PEAK, PENNY, ...args], statuses);

export const hasMawk = (): boolean => spawnSync("mawk", ["BEGIN {}"]).status === 0;

export const median = (runs: Run[]): number =>
  runs.map((run) => run.seconds).sort((a, b) => a - b)[runs.length >> 1] ?? NaN;

export const report = (what: string, figure: string): void => console.log(`  ${what.padEnd(40)}${figure}`);

export async function inTemporaryFolder(use: (folder: string) => void | Promise<void>): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "penny-bench-"));
  try {
    await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
