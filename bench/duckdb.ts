// DuckDB, as a second baseline. It is no dependency: docs/benchmarks.md says how to install it for a run.
import { createRequire } from "node:module";
import { type Run, timed } from "./measure.js";

function installed(): string | null {
  try {
    return createRequire(import.meta.url).resolve("@duckdb/node-api");
  } catch {
    return null;
  }
}

const QUERY = `const [, path, sql] = process.argv;
require(path).DuckDBInstance.create().then(async (database) => {
  const result = await (await database.connect()).runAndReadAll(sql);
  console.log(result.getRows().map((row) => row.join(" ")).join("\\n"));
});`;

/** Runs one query in a Node process of its own, which prints the rows as mawk does. Null if DuckDB is not installed. */
export function duckdb(sql: string): Run | null {
  const path = installed();
  return path ? timed(process.execPath, ["-e", QUERY, path, sql]) : null;
}
