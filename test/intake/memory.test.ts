import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { Cells } from "../../core/intake/tables/cells.js";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

function heapUsed() {
  collectGarbage();
  return process.memoryUsage().heapUsed;
}

test("a remembered timestamp does not keep the text that it was cut from", () => {
  const cells = new Cells({}, ",");
  const before = heapUsed();
  for (let row = 0; row < 1000; row++) {
    const text = Buffer.from(`2020-06-01T16:00:00.${row},${"x".repeat(64_000)}`).toString();
    cells.day(text.slice(0, text.indexOf(",")));
  }
  expect(heapUsed() - before).toBeLessThan(16_000_000);
  expect(cells.day("2020-06-01T16:00:00.1")).toBe("2020-06-01");
});
