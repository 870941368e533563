import { join } from "node:path";
import Database from "libsql";

/** Runs SQL on a data folder's database, as someone who goes behind the product's back. */
export function tamper(folder, sql, ...values) {
  const connection = new Database(":memory:");
  connection.exec(`ATTACH '${join(folder, "record/record.sqlite")}' AS record`);
  connection.prepare(sql).run(values);
  connection.exec("DETACH record");
}
