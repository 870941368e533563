import { expect, test } from "vitest";
import { lastingResources } from "./lasting.js";
import released from "./released-stack.json";
import { synthesize } from "./template.js";

test("deploying over a stack of version 0.1.0 replaces nothing that holds data or that others refer to", async () => {
  const { raw, outputs } = await synthesize(released.context);
  const now = lastingResources(raw);
  expect(released.resources.filter((resource) => !now.includes(resource))).toEqual([]);
  expect(released.outputs.filter((name) => !(name in outputs))).toEqual([]);
});

test.runIf(process.env.PENNY_RELEASED)("the fixture is what that version makes", async () => {
  const { raw } = await synthesize(released.context, process.env.PENNY_RELEASED);
  expect(lastingResources(raw)).toEqual(released.resources);
});
