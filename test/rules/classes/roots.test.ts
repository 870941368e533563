import { expect, test } from "vitest";
import { Roots } from "../../../core/rules/classes/roots.js";

const roots = new Roots([
  { root: "R", class: "SUPERSEDED", date: null },
  { root: "R", class: "LATEST", date: "2024-08-01" },
  { root: "R", class: "REPLACED", date: "2024-07-01" },
  { root: "R", class: "MIDDLE", date: "2024-07-01" },
  { root: "R", class: "UNDATED", date: null },
  { root: "S", class: "DATED", date: "2024-07-01" },
]);

test.each([
  ["R", null, "UNDATED"],
  ["R", "2024-06-28", "UNDATED"],
  ["R", "2024-07-01", "MIDDLE"],
  ["R", "2024-07-31", "MIDDLE"],
  ["R", "2024-08-01", "LATEST"],
  ["S", null, undefined],
  ["S", "2024-06-28", undefined],
  ["T", "2024-08-01", undefined],
])("the latest link holds: %s on %s belongs to %s", (root, day, expected) => {
  expect(roots.on(root, day)?.class).toBe(expected);
});
