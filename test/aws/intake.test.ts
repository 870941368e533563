import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { invocation } from "../faults/simulation.js";
import { World } from "../faults/world.js";

const closes = (day, price) => `date,symbol,close\n${day},ZAAX,${price}\n`;
const zip = (files) => zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])));

async function newStack(now) {
  const world = await World.create(() => 0.5);
  world.now = new Date(now);
  return Object.assign(world, {
    /** Gives the alerts that it raised. */
    async take(...upload) {
      const sent = world.sns.messages.length;
      world.upload(...upload);
      await world.run([invocation("intake")]);
      return world.sns.messages.slice(sent).map(({ kind, lines }) => `${kind}: ${lines.join(" ")}`);
    },
  });
}

test("a zip's files are imported together or not at all, and a warning names its file", async () => {
  const world = await newStack("2020-06-01T12:00:00Z");
  const good = { "a.csv": closes("2020-05-28", 10), "b.csv": closes("2020-05-29", 10) };
  expect(await world.take("1.zip", zip({ ...good, "c.csv": closes("2020-05-27", "dear") }))).toEqual([
    expect.stringMatching(/^file-refused.*c\.csv/),
  ]);
  expect((await world.open()).entries).toEqual([]);
  expect(await world.take("2.zip", zip(good))).toEqual([]);
  expect((await world.open()).entries).toHaveLength(2);
  expect(await world.take("3.zip", zip({ ...good, "b.csv": closes("2020-05-29", 11) }))).toEqual([
    expect.stringMatching(/^file-warnings: \S*b\.csv: .*replaces 1 earlier figure/),
  ]);
});
