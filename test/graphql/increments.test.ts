import { beforeAll, describe, expect, test } from "vitest";
import { formatCents } from "../../core/rules/increments/price.js";
import { openRecord } from "../support/record.js";
import { serve } from "./support.js";

let api;
let record;
beforeAll(async () => {
  record = openRecord({ now: "2024-03-01T15:00:00Z" });
  await record.adopt("AAPL\nBRKB\nSDS\n", "2024-01-02");
  api = await serve(record.program);
});

const BATCH = `query ($quotes: [QuoteInput!]!) {
  increments(quotes: $quotes) { answer { price valid ladder } error { code } } }`;

test.each([
  ["aapl", "AAPL", null],
  ["brk.b", "BRKB", null],
  ["AAPL  240614C00100000", "AAPL", "100.00"],
  ["O:SDS1220204C00003000", "SDS", "3.00"],
  [".aapl251017p145.5", "AAPL", "145.50"],
])("reads the symbol %s", async (symbol, expected, strike) => {
  const query = `query ($symbol: String!) {
    increment(symbol: $symbol, price: "1.01") { class valid series { strike } } optionClass(symbol: $symbol) { symbol } }`;
  expect(await api.data(query, { symbol })).toEqual({
    increment: { class: expected, valid: true, series: strike && { strike } },
    optionClass: { symbol: expected },
  });
});

describe("a price never passes through a float", () => {
  const query = 'query ($p: Price!) { increment(symbol: "AAPL", price: $p) { price valid } }';
  const ways = {
    literal: (text) => api.ask(`{ increment(symbol: "AAPL", price: ${text}) { price valid } }`),
    string: (text) => api.ask(query, { p: text }),
    "JSON number": (text) => api.post(`{"query": ${JSON.stringify(query)}, "variables": {"p": ${text}}}`),
    "JSON number in a GET": (text) => {
      const search = new URLSearchParams({ query, variables: `{"p": ${text}}` });
      return api.send(`/graphql?${search}`, undefined, {}, "GET");
    },
  };

  test.each(Object.keys(ways))("as a %s", async (way) => {
    for (const [text, price, valid] of [
      ["8.20", "8.20", true],
      ["3", "3.00", true],
      ["2.995", "2.995", false],
      ["2.9999999999999999999", "2.9999999999999999999", false],
      ["3.3000000000000003", "3.3000000000000003", false],
      ["0.0000001", "0.0000001", false],
    ]) {
      expect((await ways[way](text)).data.increment).toEqual({ price, valid });
    }
    for (const text of ["-1", "1e2", "1e-400", "true"]) {
      expect((await ways[way](text)).errors[0].extensions.code, text).toBe("BAD_PRICE");
    }
  });
});

test("one bad quote of a batch fails alone", async () => {
  const { increments } = await api.data(BATCH, {
    quotes: [
      { symbol: "AAPL", price: "18.12" },
      { symbol: "AAPL", price: "1,5" },
      { symbol: "AAPL", price: { cents: 5 } },
      { symbol: "not a symbol", price: "1" },
      { symbol: "AAPL", price: "1", on: "2024-02-30" },
      { symbol: "AAPL", price: "1", on: 20240201 },
      { symbol: "AAPL", price: "1", on: "2023-12-29" },
      { symbol: "SPY", price: 400.01 },
    ],
  });
  expect(increments.map(({ answer, error }) => error?.code ?? answer.valid)).toEqual([
    false,
    "BAD_PRICE",
    "BAD_PRICE",
    "BAD_SYMBOL",
    "BAD_DATE",
    "BAD_DATE",
    "BEFORE_RECORD",
    true,
  ]);
});

test("a batch takes 10,000 quotes, in order, and no more", async () => {
  const quotes = Array.from({ length: 10_001 }, (_, at) => ({ symbol: "AAPL", price: formatCents(at) }));
  const { increments } = await api.data(BATCH, { quotes: quotes.slice(1) });
  expect(increments.map(({ answer }) => answer.price)).toEqual(quotes.slice(1).map(({ price }) => price));
  expect(increments.filter(({ answer }) => answer.valid)).toHaveLength(299 + (10_000 - 300) / 5 + 1);
  expect(await api.refusal(BATCH, { quotes })).toBe("LIMIT_EXCEEDED");
});

test.each([
  ["AAPL", "2.98", 3, "3.05"],
  ["AAPL", "3.05", -3, "2.98"],
  ["AAPL", "3.02", 1, "3.05"],
  ["OTHER", "2.95", 2, "3.10"],
  ["AAPL", "0.01", -1, null],
])("%s steps from %s by %i to %s", async (symbol, from, steps, price) => {
  const { step } = await api.data(`{ step(symbol: "${symbol}", price: "${from}", steps: ${steps}) { price } }`);
  expect(step.price).toBe(price);
});

test("an unknown class gets the standard increments, and has no OptionClass", async () => {
  expect(
    await api.data(
      '{ increment(symbol: "NOPE", price: 1) { ladder classKnown } optionClass(symbol: "NOPE") { symbol } }',
    ),
  ).toEqual({ increment: { ladder: "STANDARD", classKnown: false }, optionClass: null });
});

test("the default day turns at midnight in New York", async () => {
  const today = async () => (await api.data('{ increment(symbol: "AAPL", price: 1) { on } }')).increment.on;
  record.setClock("2024-03-05T04:59:59.999Z");
  expect(await today()).toBe("2024-03-04");
  record.setClock("2024-03-05T05:00:00Z");
  expect(await today()).toBe("2024-03-05");
});

test("knownAt answers as the record stood then", async () => {
  record.setClock("2024-04-01T15:00:00Z");
  await api.mutate('addClass(symbol: "LATE", on: "2024-02-01", reason: "left out")');
  const ask = (knownAt) =>
    api.ask(
      'query ($k: DateTime) { increment(symbol: "LATE", price: 1.01, on: "2024-02-01", knownAt: $k) { valid } }',
      {
        k: knownAt,
      },
    );
  expect((await ask("2024-04-01T10:59:59-04:00")).data.increment.valid).toBe(false);
  expect((await ask("2024-04-01T11:00:00-04:00")).data.increment.valid).toBe(true);
  expect((await ask("2024-01-01T00:00:00Z")).errors[0].extensions.code).toBe("NOT_STARTED");
  expect((await ask("2024-04-01")).errors[0].extensions.code).toBe("BAD_DATE");
});
