import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { checkCases, readOrderCases } from "../../core/intake/formats/order-cases.js";
import { tempFile } from "../support/cli.js";

async function read(content, name = "cases.json") {
  const file = await readOrderCases(tempFile(name, content));
  const cases = [...checkCases(file, (value) => value)].map(
    ({ line, result, error }) => error?.message ?? [line, result],
  );
  return { batch: file.batch, cases };
}

const LINES = '{"a":"é"}\n\n  \n{"a":2}\n';
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", LINES],
  ["a byte-order mark", `\uFEFF${LINES}`],
  ["joined files, each with a byte-order mark", `\uFEFF${LINES.replace('{"a":2', '\uFEFF{"a":2')}`],
  ["CRLF", LINES.replaceAll("\n", "\r\n")],
  ["CR", LINES.replaceAll("\n", "\r")],
  ["UTF-16LE", utf16(`\uFEFF${LINES}`)],
  ["UTF-16BE", utf16(`\uFEFF${LINES}`).swap16()],
  ["UTF-16LE without a mark", utf16(LINES)],
  ["UTF-16BE without a mark", utf16(LINES).swap16()],
  ["gzip", gzipSync(LINES)],
  ["an array", '[{"a":"é"},\n\n\n{"a":2}\n]'],
])("many cases keep their lines: %s", async (_, content) => {
  expect(await read(content)).toEqual({
    batch: true,
    cases: [
      [1, { a: "é" }],
      [4, { a: 2 }],
    ],
  });
});

test("one case may span lines, and is a batch only if its name says so", async () => {
  expect(await read('\n{\n"a": 1\n}\n')).toEqual({ batch: false, cases: [[2, { a: 1 }]] });
  expect((await read('{"a": 1}', "one.jsonl")).batch).toBe(true);
});

test("brackets, commas and keys inside strings or nested objects are not mistaken", async () => {
  const value = { a: '],"a":{\\', b: [{ a: 1 }, { a: 2 }] };
  expect((await read(JSON.stringify([value, value]))).cases).toEqual([
    [1, value],
    [1, value],
  ]);
});

test.each([
  ['{\n"a": 1,\n}', /cases.json, line 3: Not valid JSON at "}"/],
  ['{\n"a": True,\n"b": 1\n}', /cases.json, line 2: Not valid JSON at "True,": Unexpected token 'T'\.$/],
  ['{\n"a": [1,\n', /cases.json, line 2: Not valid JSON.*end of JSON input/],
  ['{\n"a": 1\n}\n{\n"a": 2\n}', /cases.json, line 4: .*one to a line/],
  ['{\n"a": 1,\n"\\u0061": 2}', /cases.json, line 3: The field "a" is given twice/],
])("a fault in %j has its line and cause", async (content, message) => {
  expect((await read(content)).cases).toEqual([expect.stringMatching(message)]);
});

test("a broken line does not hide the others", async () => {
  expect((await read('{"a":\n{"a":2}', "x.jsonl")).cases).toEqual([
    expect.stringContaining("x.jsonl, line 1"),
    [2, { a: 2 }],
  ]);
});

test.each([
  ["", "cases.json: There are no cases"],
  [" \r\n", "no cases"],
  ["[ ]", "no cases"],
  [Buffer.from('{\n"a":"é"}', "latin1"), "cases.json, line 2: The text is not UTF-8"],
])("refuses the file %j", async (content, message) => {
  await expect(read(content)).rejects.toMatchObject({ code: "BAD_FILE", message: expect.stringContaining(message) });
});
