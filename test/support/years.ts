// Seeded years in the life of a small market, as the files and corrections that an operator would enter month by month.
import fc from "fast-check";
import { Calendar } from "../../core/rules/calendar/calendar.js";
import { addDays, lastDayOf, monthsBetween } from "../../core/rules/calendar/dates.js";
import { csv, directoryFile, eventsFile, nth, range } from "./market.js";

export const [START, END] = ["2023-03-01", "2025-04-30"];

/** Steps are `{ load, on }`, `{ amend }`, `{ adopt }` or `{ run }`. `undated` imports the directories without a day. */
export function generatedYears(seed, { undated = false } = {}) {
  const draws = fc.sample(fc.noBias(fc.nat(2 ** 30)), { seed, numRuns: 6000 });
  const below = (limit) => draws.pop() % limit;
  const pick = (items) => items[below(items.length)];
  const calendar = new Calendar();
  let made = 0;
  const fresh = () => nth(++made);
  const newClass = (symbol, since = null) => ({
    symbol,
    since,
    roots: [],
    dear: below(3) === 0,
    quiet: false,
    ends: null,
  });
  let classes = range(1, 24).map(() => newClass(fresh()));
  const freed = [];
  const symbols = new Set();
  const steps = [];

  function happen(day) {
    const one = pick(classes.filter(({ ends }) => !ends));
    const event = (row) => steps.push({ load: eventsFile(`${day},${row}`) });
    const reusable = () => (freed.length && below(2) ? freed.splice(below(freed.length), 1)[0] : fresh());
    switch (below(10)) {
      case 0:
      case 1: {
        const [from, to] = [one.symbol, reusable()];
        one.symbol = to;
        // OCC sometimes keeps the old symbol as a root, and operators sometimes miss a rename.
        if (below(3) === 0) one.roots.push(from);
        else freed.push(from);
        return below(6) && event(`rename,${from},${to},`);
      }
      case 2:
        return classes.push(newClass(reusable(), day));
      case 3:
        return one.roots.push(pick([`${one.symbol}1`, `2${one.symbol}`, `${one.symbol}W`]));
      case 4:
        one.ends = addDays(day, 10 + below(80));
        return event(`delisted,${one.symbol},,${below(4) ? one.ends : ""}`);
      case 5: {
        const other = pick(classes.filter((some) => some !== one));
        other.roots.push(`${one.symbol}2`);
        return event(`corporate-action,${one.symbol},${other.symbol},`);
      }
      case 6:
        return steps.push({
          amend: { action: pick(["add", "remove"]), symbol: one.symbol, on: day, reason: "Generated" },
        });
      case 7: {
        const [root, ladder] = [pick([one.symbol, ...one.roots]), pick(["ALL_PENNY", "PENNY", "STANDARD"])];
        return steps.push({
          load: csv("from,root,ladder,source,to", [`${day},${root},${ladder},Generated,${addDays(day, below(200))}`]),
        });
      }
      default:
        return Object.assign(one, below(2) ? { quiet: !one.quiet } : { dear: !one.dear });
    }
  }

  for (const month of monthsBetween("2022-09", END.slice(0, 7))) {
    const days = calendar.tradingDaysOf(month);
    const closes = (day) => classes.map(({ symbol, dear }) => `${day},${symbol},${dear ? "250.00" : "170.00"}`);
    const rows = classes.flatMap(({ symbol, roots }) => [symbol, ...roots.map((root) => `${root} ${symbol}`)]);
    steps.push({
      load: directoryFile([...new Map(rows.map((row) => [row.split(" ")[0], row])).values()]),
      on: undated ? undefined : days[0],
    });
    if (days[0] === START)
      steps.push({
        adopt: csv(
          "symbol",
          classes.slice(0, 14).map(({ symbol }) => symbol),
        ),
      });
    const priced = [];
    for (const day of days) {
      if (day > START && below(9) === 0) happen(day);
      for (const gone of classes.filter(({ ends }) => ends && ends < day)) freed.push(gone.symbol);
      classes = classes.filter(({ ends }) => !ends || ends >= day);
      if ([days[0], days.at(-1), calendar.expirationFriday(month)].includes(day)) priced.push(...closes(day));
      for (const { symbol, roots } of classes) for (const name of [symbol, ...roots]) symbols.add(name);
    }
    const listed = classes.map(({ symbol, since }) => `${symbol},yes,${since ?? ""}`);
    steps.push(
      { load: csv("symbol,multiply_listed,first_traded", listed), on: days.at(-1) },
      { load: csv("date,symbol,close", priced) },
      {
        load: csv(
          "date,symbol,volume",
          classes.flatMap(({ symbol, quiet }) => (quiet ? [] : `${month},${symbol},${1000 + below(9000)}`)),
        ),
      },
      ...(days[0] >= START ? [{ run: lastDayOf(month) }] : []),
    );
  }
  return { steps, symbols: [...symbols] };
}

/** `record` has `load`, `adopt`, `run` and `amend`. Events and corrections may be refused, as an operator's can be. */
export async function apply(record, step) {
  try {
    if (step.load) await record.load(step.load, { on: step.on });
    else if (step.amend) await record.amend(step.amend);
    else if (step.adopt) await record.adopt(step.adopt, START);
    else await record.run(step.run);
  } catch (error) {
    const isRefusable = step.amend || step.load?.startsWith("date,type");
    if (!isRefusable || error.name !== "PennyError") throw error;
  }
}
