import { expect, test } from "vitest";
import {
  adopted,
  changesOf,
  corrected,
  decided,
  delisted,
  eligible,
  renamed,
  reviewed,
  timelineFrom,
} from "../../support/rules.js";

const start = adopted("2024-06-03", ["X"]);
const first = delisted("2024-07-10", "X", "2024-08-16");

test.each([
  ["its series expire on a Friday", [first], "2024-08-19"],
  ["it is ineligible", [delisted("2024-07-10", "X", "2024-08-30", "ineligible")], "2024-09-03"],
  ["they expire on the day of the event", [delisted("2024-07-10", "X", "2024-07-10")], "2024-07-11"],
  ["they expired before the event", [delisted("2024-07-10", "X", "2024-06-21")], "2024-07-10"],
  ["the event is on a Saturday", [delisted("2024-07-06", "X", "2024-06-21")], "2024-07-08"],
  ["the last expiration is unknown", [delisted("2024-07-10", "X")], null],
  ["a later event supplies it", [delisted("2024-07-01", "X"), first], "2024-08-19"],
  ["a later event puts it off", [delisted("2024-07-15", "X", "2024-09-20"), first], "2024-09-23"],
  ["a later event brings it forward", [first, delisted("2024-07-15", "X", "2024-07-19")], "2024-07-22"],
  ["a later event does not give it", [first, delisted("2024-07-15", "X")], "2024-08-19"],
  [
    "a Sunday's event follows a Saturday's",
    [delisted("2024-07-07", "X", "2024-07-19"), delisted("2024-07-06", "X", "2024-08-16")],
    "2024-07-22",
  ],
  ["it is eligible again in time", [first, eligible("2024-08-19", "X")], null],
  ["it is eligible again on the same day", [first, eligible("2024-07-10", "X")], null],
  ["it is delisted again on that day", [eligible("2024-07-10", "X"), first], "2024-08-19"],
  ["it is eligible again too late", [first, eligible("2024-08-20", "X")], "2024-08-19"],
  ["a correction keeps it", [first, corrected("2024-08-01", "add", "X")], null],
  ["a correction has taken it off", [first, corrected("2024-08-01", "remove", "X")], null],
  ["it is renamed meanwhile", [first, renamed("2024-07-15", "X", "XQ")], "2024-08-19"],
  ["the class is no member", [delisted("2024-07-10", "Y", "2024-08-16")], null],
])("the exit when %s", (_case, events, exit) => {
  const exits = timelineFrom(start, ...events).allChanges.filter(({ provision }) => provision === "f");
  expect(exits).toMatchObject(exit ? [{ action: "remove", effective: exit, lapsed: null }] : []);
});

test("a class is delisted from the first event, and its exit cites the one that gave the date", () => {
  const timeline = timelineFrom(start, delisted("2024-07-01", "X", null, "ineligible"), first);
  expect(timeline.delistingOn("X", "2024-06-28")).toBeNull();
  expect(timeline.delistingOn("X", "2024-07-01")).toEqual({
    type: "ineligible",
    day: "2024-07-01",
    lastExpiration: "2024-08-16",
    exit: "2024-08-19",
    entry: 3,
  });
  expect(timeline.changes.at(-1)).toMatchObject({ entry: 3, lastPennyDay: "2024-08-16", flag: null });
});

test("a delisting holds until the class is eligible again, and for that class alone", () => {
  const timeline = timelineFrom(
    start,
    first,
    eligible("2024-08-01", "X"),
    delisted("2024-09-03", "X"),
    eligible("2024-10-01", "X"),
  );
  const days = ["2024-07-09", "2024-07-10", "2024-07-31", "2024-08-01", "2024-09-03"];
  expect(days.map((day) => timeline.delistingOn("X", day)?.day)).toEqual([
    undefined,
    "2024-07-10",
    "2024-07-10",
    undefined,
    "2024-09-03",
  ]);
  expect(timeline.delistingOn("Y", "2024-07-10")).toBeNull();
});

test("being eligible before a delisting does not hide it", () => {
  const timeline = timelineFrom(start, eligible("2024-07-01", "X"), first);
  expect(["2024-06-28", "2024-07-10"].map((day) => timeline.delistingOn("X", day)?.day)).toEqual([
    undefined,
    "2024-07-10",
  ]);
});

test("a class that is eligible again can be added", () => {
  const events = [delisted("2024-07-10", "Y", null, "ineligible"), eligible("2025-01-02", "Y")];
  expect(changesOf(timelineFrom(start, ...events, reviewed({ add: ["Y"] })))).toEqual(["2025-01-02 add Y b1"]);
});

test.each([
  ["2024-05-31", 2, [], false],
  ["2024-06-03", 2, ["2024-06-04 remove X f"], true],
  [null, 2, [], true],
  ["2024-05-31", 1, ["2024-06-04 remove X f"], true],
])("series that expire on %s, against a list of 2024-06-03 in format %i", (expiry, format, changes, stands) => {
  const events = ["X", "UNLISTED"].map((symbol) => delisted("2024-05-01", symbol, expiry));
  const timeline = timelineFrom(adopted("2024-06-03", ["X"], format), ...events);
  expect(changesOf(timeline)).toEqual(changes);
  expect(["X", "UNLISTED"].map((id) => timeline.delistings.has(id))).toEqual([stands, true]);
});

test("a selected class that is delisted before the program opens never joins", () => {
  const selection = decided("initial-selection", "2020", [["add", "X", "a", "2020-07"]]);
  expect(timelineFrom(selection, delisted("2020-06-22", "X", "2020-06-26")).allChanges).toMatchObject([
    { action: "add", lapsed: "it was delisted from 2020-06-22" },
  ]);
});
