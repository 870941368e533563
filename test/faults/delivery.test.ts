import { expect, test } from "vitest";
import { readBytes } from "../../core/intake/read-bytes.js";
import { amend } from "../../core/program/correcting/corrections.js";
import { adopt } from "../../core/program/loading/adopt.js";
import { runWatch } from "../../lambdas/watch.js";
import { marketOf, seeded } from "./market.js";
import { invocation } from "./simulation.js";
import { World } from "./world.js";

const market = marketOf(90);
const publish = invocation("publish");
const watch = { name: "watch", task: runWatch };
const sent = (world, kind) => world.sns.messages.filter((message) => message.kind === kind);
const publicList = (world) => world.s3.current("public", "members.csv").body.toString();

async function adopted(seed = 0, list = market.list) {
  const world = await World.create(seeded(seed));
  world.now = new Date("2020-07-01T12:00:00Z");
  await adopt(await world.open(), await readBytes("list.csv", Buffer.from(list)), { on: "2020-07-01" });
  return world;
}

const add = (program, symbol) => amend(program, { action: "add", symbol, on: "2020-07-01", reason: "Left off" });

test("a crash at any call between a file and its notice loses nothing", async () => {
  let crashes = 0;
  for (let crashed = true; crashed; crashes++) {
    const world = await adopted();
    world.upload("events.csv", "date,type,symbol,other,last_expiration\n2020-07-01,corporate-action,ZAAX,ZDAX,\n");
    let calls = 0;
    world.crashes = () => calls++ === crashes;
    const failed = [...(await world.run([invocation("intake")])), ...(await world.run([publish]))];
    crashed = failed.length > 0;
    for (const retry of crashed ? [...failed, publish] : []) await world.run([retry]);
    expect([...new Set(sent(world, "notice").map(({ id }) => id))]).toEqual(["notice-000001", "notice-000002"]);
    expect(publicList(world)).toContain("ZDAX");
    expect((await world.open()).entries).toHaveLength(2);
  }
  expect(crashes).toBeGreaterThan(25);
});

test("publishers that race with new entries never put an older list over a newer", async () => {
  for (let seed = 0; seed < 25; seed++) {
    const world = await adopted(seed);
    const lengths = [];
    world.onPut = ({ Key, Body }) => Key === "members.csv" && lengths.push(Body.length);
    // Each operator's entry wakes a publisher of its own.
    const acting = ["ZDAX", "ZDBX", "ZDCX"].map((symbol) => ({
      name: symbol,
      task: (services) => add(services.program, symbol).then(() => publish.task(services)),
    }));
    await world.run([publish, publish, ...acting]);
    expect(lengths).toEqual(lengths.toSorted((a, b) => a - b));
    expect(publicList(world)).toMatch(/ZDAX[\s\S]*ZDBX[\s\S]*ZDCX/);
  }
});

test("notices go out although the bucket fails", async () => {
  const world = await adopted();
  world.s3.ListObjectsV2 = () => Promise.reject(new Error("no bucket"));
  await expect(world.run([publish])).rejects.toThrow("no bucket");
  expect(sent(world, "notice")).toHaveLength(1);
});

test("a notice too long for SNS still goes out, with its id and head", async () => {
  const letter = (at) => String.fromCharCode(65 + (Math.floor(at) % 26));
  const list = Array.from({ length: 1500 }, (_, at) => `Y${letter(at / 676)}${letter(at / 26)}${letter(at)}`);
  const world = await adopted(0, list.join("\n"));
  await world.run([publish]);
  const { hash } = (await world.open()).state.last;
  expect(sent(world, "notice")).toMatchObject([{ id: "notice-000001", head: hash, truncated: true }]);
});

test("an open matter is raised once, and again each week", async () => {
  const world = await adopted();
  const counts = [];
  for (const time of ["07-17T21:00", "07-20T13:29", "07-20T13:30", "07-26T15:00", "07-27T15:00"]) {
    world.now = new Date(`2020-${time}:00Z`);
    await world.run([watch]);
    counts.push(sent(world, "job-overdue").length);
  }
  expect(counts).toEqual([0, 0, 1, 1, 2]);
});

test("a running month's total and the latest day are not called gaps, but a skipped day is", async () => {
  const world = await adopted();
  const day = (date) => `date,symbol,volume\n${market.symbols.map((symbol) => `${date},${symbol},5`).join("\n")}\n`;
  world.now = new Date("2020-07-09T15:00:00Z");
  world.upload("history.csv", market.volume("2020-01", "2020-06"));
  for (const each of [invocation("intake"), watch]) await world.run([each]);
  expect(sent(world, "volume-gaps")).toEqual([]);
  for (const date of ["2020-07-01", "2020-07-06", "2020-07-07"]) world.upload(`${date}.csv`, day(date));
  for (const each of [invocation("intake"), watch]) await world.run([each]);
  expect(sent(world, "volume-gaps")).toMatchObject([{ lines: ["2020-07 lacks 2020-07-02"] }]);
});
