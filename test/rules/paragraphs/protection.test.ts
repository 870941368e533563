import { expect, test } from "vitest";
import { protectionEnd } from "../../../core/rules/paragraphs/protection.js";
import { calendar } from "../../support/rules.js";

test.each([
  ["c", "2021-01-04", "calendar", "2021-12-31"],
  ["c", "2021-01-05", "calendar", "2022-12-31"],
  ["e", "2020-12-01", "calendar", "2021-12-31"],
  ["e", "2021-03-01", "twelve-months", "2022-02-28"],
  ["c", "2024-02-29", "twelve-months", "2025-02-28"],
  ["d", "2021-01-04", "calendar", "2021-12-31"],
  ["d", "2021-11-01", "twelve-months", "2021-12-31"],
  ["b1", "2021-01-04", "calendar", null],
])("(%s) from %s under %s protects through %s", (provision, joined, reading, end) => {
  expect(protectionEnd(provision, joined, reading, calendar)).toBe(end);
});
