import { describe, expect, test } from "vitest";
import { readBytes } from "../../core/intake/read-bytes.js";
import { content, lines, read, refusal, workbook } from "./support.js";

const DAY = "2023-03-06";
const ON = { on: DAY };
const LIST = { kind: "pilot" };
const VOLUME = lines("symbol,volume", "KO,70");
const CLOSES = lines("symbol,close", "KO,60.36");

const named = (name, text, options) =>
  readBytes(name, Buffer.from(text), { ...ON, ...options }).catch((error) => error.message);
const totals = async (data, options) => {
  const [{ symbols, contracts }] = (await content(data, { ...ON, ...options })).periods;
  return Object.fromEntries(symbols.map((symbol, row) => [symbol, contracts[row]]));
};

describe("what a file says is heard wherever it says it", () => {
  const places = {
    title: (words, text) => named("in.csv", `${words}\n${text}`),
    comment: (words, text) => named("in.csv", `# ${words}\n${text}`),
    footnote: (words, text) => named("in.csv", `${text}Note: ${words}\n`),
    "unmarked footnote": (words, text) => named("in.csv", `${text}${words}\n`),
    "sheet name": (words, text) =>
      named("in.xlsx", workbook({ [words]: text.split("\n").map((line) => line.split(",")) })),
    heading: (words, text) => named("in.csv", text.replace(/volume|close/, words)),
    "column of notes": (words, text) => named("in.csv", text.replace("\n", ",note\n").replace(/\n$/, `,${words}\n`)),
    "file name": (words, text) => named(`${words.replaceAll(" ", "_")}.csv`, text),
  };
  const statements = [
    ["Volume (K)", VOLUME, /not in contracts/],
    ["volume in thousands", VOLUME, /not in contracts/],
    ["Avg daily volume", VOLUME, /averages/],
    ["Share volume", VOLUME, /counts shares/],
    ["Close (USX)", CLOSES, /not in dollars/],
    ["Prices in EUR", CLOSES, /not in dollars/],
    ["Average closing price", CLOSES, /not closes/],
  ];
  describe.each(Object.entries(places))("in a %s", (_, say) => {
    test.each(statements)("%s", async (words, text, cause) => expect(await say(words, text)).toMatch(cause));
  });

  test.each(Object.entries(places).slice(0, -1))("adjusted closes, in a %s", async (_, say) => {
    expect(await say("Split-adjusted close", CLOSES)).toMatch(/These closes are adjusted/);
  });

  test("a file name alone only casts doubt on closes", async () => {
    expect((await named("adj_close.csv", CLOSES)).content.days[0].maybeAdjusted).toMatch(/file's name/);
  });

  test.each([
    [lines("symbol,volume,Units", "KO,70,contracts", "PG,3,K"), /line 3: .*not in contracts.*"K" under "Units"/],
    [lines("symbol,volume,unit", "KO,70,thousands"), /line 2: .*"thousands" under "unit"/],
    [lines("symbol,volume,unit", "KO,70,shares"), /not in contracts/],
    [lines("symbol,volume,info", "KO,70,in thousands"), /not in contracts/],
    [lines("symbol,close,CRNCY", "KO,6036,USd"), /not in dollars/],
    [lines("Market cap", "date,KO,PG", `${DAY},261.5,330.25`), /Give --kind/],
    [lines("symbol,volume,measure", "KO,70,mean"), /averages/],
    [lines("symbol,close,Currency", "KO,6036,USX"), /not in dollars.*"USX"/],
    [lines("symbol,close,ccy", "KO,60.36,USD", "T,27.10,CAD"), /line 3: .*not in dollars/],
    [lines("symbol,close,adjusted", "KO,60.36,TRUE"), /adjusted/],
    [`Currency,GBp\n${CLOSES}`, /line 1: .*not in dollars/],
    [`Adjusted for splits but not adjusted for dividends\n${CLOSES}`, /are adjusted/],
    [`Cumulative volume\n${VOLUME}`, /more than once/],
    [`Units: K\n${VOLUME}`, /line 1: .*not in contracts/],
    [lines("symbol,strike,volume", "KO,60,5"), /one series/],
    [lines("Volume in thousands", "date,KO,PG", `${DAY},1.5,2.25`), /not in contracts/],
  ])("or in a column or label of its own (%#)", async (file, cause) => expect(await refusal(file, ON)).toMatch(cause));

  test.each([
    `Closes (not adjusted for splits)\n${CLOSES}`,
    `Volume in contracts, not thousands\n${VOLUME}`,
    `Questions? Call 555-0100\n${VOLUME}`,
    lines("symbol,volume,notes", "KO,70,above average volume"),
    lines("symbol,close,units", "KO,60.36,100"),
    `Unadjusted closes\n${CLOSES}`,
    `Dow Jones Industrial Average prices\n${CLOSES}`,
    `Adjusted: no\n${CLOSES}`,
    `Volume of calls and puts\n${VOLUME}`,
    `Volume and open interest\n${VOLUME}`,
    `Classes with over 1 million contracts\n${VOLUME}`,
    lines("symbol,close,currency,Avg Volume", "KO,60.36,USD,9"),
    lines("symbol,name,volume,unit", "K,Thousands Inc,70,Contracts"),
    lines("date,K,ADV,NOTE,UNIT", `${DAY},60.36,2.10,3.10,4.10`),
  ])("harmless words change nothing (%#)", async (file) => expect((await read(file, ON)).warnings).toEqual([]));
});

describe("calls and puts", () => {
  test.each([
    lines("symbol,side,volume", "KO,call,40", "KO,put,40", "PG,put,7"),
    lines("symbol,Put/Call,volume", "KO,C,40", "PG,P,7", "KO,P,40"),
    lines("symbol,type,volume", "KO,Calls,40", "KO,Puts,40", "KO,Total,80", "PG,Puts,7"),
    lines("date,symbol,type,contracts", ...["KO,call,50", "KO,put,30", "PG,put,7"].map((row) => `${DAY},${row}`)),
    lines("symbol,Call Volume,Put Volume", "KO,50,30", "PG,0,7"),
    lines("symbol,calls,puts,total volume", "KO,50,30,80", "PG,0,7,7"),
    workbook({
      Puts: [
        ["symbol", "volume"],
        ["KO", 30],
        ["PG", 7],
      ],
      Calls: [
        ["symbol", "volume"],
        ["KO", 50],
      ],
    }),
  ])("are added (%#)", async (file) => expect(await totals(file)).toEqual({ KO: 80, PG: 7 }));

  test("are preferred to the bare volume beside a stock's price", async () => {
    const file = lines("symbol,close,volume,calls,puts", "KO,60.36,9000000,50,30");
    expect(await totals(file, { kind: "volume" })).toEqual({ KO: 80 });
  });

  test.each([
    ["in.csv", lines("symbol,Put/Call,volume", "KO,C,40", "PG,C,7"), "calls"],
    ["in.csv", lines("symbol,put_volume", "KO,40"), "puts"],
    ["in.csv", `Call options only\n${VOLUME}`, "calls"],
    ["in.csv", `Volume excluding calls\n${VOLUME}`, "puts"],
    ["PutVolume2023.csv", lines("date,KO", `${DAY},5`), "puts"],
  ])("one side is not the whole (%#)", async (name, file, side) => {
    expect(await named(name, file)).toMatch(new RegExp(`holds ${side} only.*--add-sides`));
    expect((await named(name, file, { addSides: true })).content.side).toBe(side);
  });
});

test("a stock's volume is not taken for contracts", async () => {
  const volume = { ...ON, kind: "volume" };
  expect(await refusal(lines("symbol,price,volume,Market Cap", "KO,60,9,1"), volume)).toMatch(/counts shares/);
  expect(await refusal(lines("ticker,vol,shrout", "KO,9,1"), ON)).toMatch(/in shares/);
  expect((await read(lines("symbol,close,volume", "KO,60,9"), volume)).warnings.join()).toMatch(/often counts shares/);
});

test("volume by options exchange gets a warning", async () => {
  const file = lines("Trade Date,Options Class,Underlying,Exchange,Volume", "2023/03/06,KO,KO,CBOE,70");
  expect((await read(file)).warnings).toEqual([expect.stringMatching(/one options exchange.*"CBOE"/)]);
});

describe("a list", () => {
  test.each([
    lines("ADDS", "KO", "PG", "", "DROPS", "XOM"),
    lines("KO", "PG", "MO", "REMOVED", "XOM"),
    lines("KO", "PG", "MO", "Deletions:", "XOM"),
    lines("KO", "PG", "MO", "Classes removed on 4/3/2023", "XOM"),
    lines("The following classes will be removed from the program", "Symbol", "KO", "PG"),
    lines("Additions", "Symbol", "KO", "PG"),
    lines("Additions,Removals", "KO,PG", "MO,XOM"),
    lines("Symbol,Action", "KO,Add", "PG,Add"),
    workbook({ Deleted: [["Symbol"], ["KO"], ["PG"]] }),
  ])("of changes is refused (%#)", async (file) => expect(await refusal(file, LIST)).toMatch(/lists changes/));

  test.each([
    lines("Symbol,Notes", "KO,added in April", "PG,removed effective 4/3"),
    lines("MO,Tobacco Co", "KO,Drinks Co", "PG,removed"),
    lines("Symbol,Notes", "KO,cannot be removed this year", "PG,leaves in April"),
    lines("Symbol,Increment", "KO,Penny", "PG,Non-Penny"),
    lines("Symbol,Status", "KO,Active", "PG,Delisted"),
    lines("Symbol,Removal date", "KO,", "PG,2023-04-03"),
    lines("Symbol,Name", "KO,Waste Removal Inc", "PG,Soap Co (deleted)"),
  ])("that marks a removal is refused (%#)", async (file) => {
    expect(await refusal(file, LIST)).toMatch(/line 3: The row is no member/);
  });

  test("keeps symbols and titles that only sound like changes", async () => {
    const file = lines("Penny classes after the removals of April", "Symbol", "ADD", "# added in April", "OUT", "NEW");
    expect((await content(file, LIST)).list).toHaveLength(3);
  });

  test("is not a directory of all symbols", async () => {
    const directory = lines("Company Name, Stock Symbol, DPM Name, Post/Station", "Soap Co,PG,A Firm,3/2");
    for (const options of [LIST, {}]) expect(await refusal(directory, options)).toMatch(/directory of all symbols/);
    const letters = (n) => [676, 26, 1].map((unit) => String.fromCharCode(65 + (Math.floor(n / unit) % 26))).join("");
    const classes = Array.from({ length: 1501 }, (_, n) => `Q${letters(n)}`);
    expect(await refusal(lines(...classes), LIST)).toMatch(/1,501 classes.*directory/);
    const withRoots = classes.slice(1).flatMap((symbol) => [symbol, `2${symbol}`]);
    expect((await content(lines(...withRoots), LIST)).list).toHaveLength(3000);
  });
});

test.each([
  [lines("date,close", `${DAY},5.5`), {}, /no "symbol" column.*--symbol/],
  [lines("date,id,volume", `${DAY},KO-1,5`), {}, /no "symbol" column, which a file of volume needs/],
  [lines("date,symbol,worth", `${DAY},KO,5`), { kind: "prices" }, /no "close" column/],
  [lines("date,symbol,worth", `${DAY},KO,5`), {}, /no "volume", "close"/],
  [lines("symbol,first_traded", `KO,${DAY}`), {}, /no "multiply_listed" column/],
  [lines("symbol,type,other", "KO,rename,PG"), {}, /no "date" column, which a file of events needs/],
  [lines("price_from,price_to,category", "0,1,penny"), {}, /no "max_differential" column/],
  [lines("date,KO,Soap and sons", `${DAY},5.5,6.5`), {}, /"Soap and sons" would have to be a symbol/],
  [lines("Dates,KO US Equity"), {}, /header but no rows/],
  [lines("Price,Close,Close", `${DAY},5.5,6.5`), { symbol: "KO" }, /a row that gives each one's symbol/],
  [lines(`${DAY},KO,5`, `${DAY},PG,6`), {}, /looks like data. Add a header/],
])("a header of no known layout is refused for what it lacks (%#)", async (file, options, cause) => {
  expect(await refusal(file, options)).toMatch(cause);
});

describe("a list's own marks", () => {
  test.each([
    lines("symbol,Penny Pilot Indicator", "KO,Y", "MOD,N"),
    lines("symbol,MPV", "KO,0.01/0.05", "MOD,0.05/0.10"),
    lines("symbol,Tick", "KO,Penny", "MOD,Nickel"),
    lines("Non-Penny classes", "symbol", "KO", "MOD"),
    lines("The following classes will be added to the Penny Program", "symbol", "KO", "MOD"),
    lines("New penny classes effective January 2", "symbol", "KO", "MOD"),
  ])("refuse %j", async (text) =>
    expect(await named("in.csv", text, LIST)).toMatch(/no member|not in the program|lists changes/),
  );
});

test.each([
  ["Adjusted: N", CLOSES],
  ["Split adjusted? No", CLOSES],
  ["As traded (prior to any adj.)", CLOSES],
  ["Raw closes. For adjusted closes see the other file", CLOSES],
  ["Underlyings of standard and adjusted options", CLOSES],
  ["Source: Premium data subscription", VOLUME],
  ["Stock volume is not included", VOLUME],
  ["open interest excluded", VOLUME],
  ["Generated by 3 API calls", VOLUME],
  ["Penny Program classes after the April removals", lines("symbol", "KO", "MOD")],
  ["Penny classes updated for additions and deletions", lines("symbol", "KO", "MOD")],
  ["Changes to this list are announced by notice", lines("symbol", "KO", "MOD")],
])("the remark %j changes nothing", async (remark, text) => {
  expect((await named("in.csv", `# ${remark}\n${text}`)).content).toEqual((await named("in.csv", text)).content);
});

test.each([
  [lines("Month-to-date options volume", "symbol,volume", "KO,70"), /running or weekly totals/],
  [lines("symbol,volume,period", "KO,70,30d avg"), /averages/],
  [lines("symbol,volume,asset_type", "KO,70,Common Stock"), /shares/],
  [lines("symbol,volume,Exchange", "KO,70,BATS"), /one options exchange/],
  [lines("Prices reflect all stock splits", "symbol,close", "KO,60.36"), /adjusted/],
  [lines("symbol,close,exchange", "T,22.10,TSX"), /not in dollars/],
  [lines("symbol,close,interval", "KO,60.36,1wk"), /not closes/],
])("%j is not read in silence", async (text, cause) => {
  const result = await named("in.csv", text);
  expect(result.warnings?.join() ?? result).toMatch(cause);
});

describe("a doubt is no reason to refuse", () => {
  test.each([
    ["adv-report.csv", VOLUME, {}, /averages, going by the file's name.*believed/],
    ["in.csv", lines("Symbol,Name,DPM", "KO,Drinks Co,A Firm"), LIST, /may be part of a directory/],
    ["in.csv", lines("symbol,close,currency", "KO,60.36,840", "BP.L,530,GBX"), {}, /left out.*BP\.L/],
    ["in.csv", lines("symbol,close,volume,routed", "KO,60.36,70,3"), { kind: "volume" }, /one options exchange/],
  ])("%s %j", async (name, text, options, warning) => {
    const file = await named(name, text, options);
    expect(JSON.stringify(file.content)).toContain('"KO"');
    expect(file.warnings.join()).toMatch(warning);
  });

  test("nor is the way in which the rows were chosen", async () => {
    expect(await totals(`Top classes by average volume: daily totals\n${VOLUME}`)).toEqual({ KO: 70 });
  });
});

describe("the advice gives the right result", () => {
  test("a screener's closes are read, and its options' volume on request", async () => {
    const file = lines("Symbol,Last,Volume,Options Vol", "KO,60.36,9000000,70");
    expect((await read(file, ON)).warnings.join()).toMatch(/Only the closes.*--kind volume/);
    expect(await totals(file, { kind: "volume" })).toEqual({ KO: 70 });
  });

  test("no kind is offered that would be refused", async () => {
    const series = lines("Symbol,Strike,Volume,Last", "KO,60,70,1.25");
    expect(await refusal(series, ON)).toMatch(/Each row is one series/);
    const foreign = lines("symbol,close,volume", "KO,6036,70");
    expect(await named("prices_in_cents.csv", foreign)).toMatch(/not in dollars.*only its volume, give --kind volume/);
  });

  test.each([lines("ticker,cVolu,pVolu", "KO,50,30"), lines("ticker,cp_flag,volume", "KO,C,50", "KO,P,30", "KO,,80")])(
    "vendors' sides need none (%#)",
    async (file) => expect(await totals(file)).toEqual({ KO: 80 }),
  );

  test("a blank side is a total only under OptionMetrics' heading", async () => {
    const file = lines("ticker,side,volume", "KO,C,50", "PG,P,30", "KO,,80");
    expect(await refusal(file, ON)).toMatch(/line 4.*needs call or put/);
  });

  test("pandas' table of closes needs none, and is doubted as Yahoo's", async () => {
    const [day] = (await content(lines("Ticker,KO,PG", "Date,,", `${DAY},60.36,140.35`))).days;
    expect(day).toMatchObject({
      date: DAY,
      closes: ["60.36", "140.35"],
      maybeAdjusted: expect.stringMatching(/Yahoo/),
    });
  });
});

test.each([
  ["10:30:00-05:00", true],
  ["3:30 PM", true],
  ["16:30:00Z", true],
  ["09:30:00-05:00", false],
  ["14:30:00Z", false],
  ["20:00:00Z", false],
  ["16:00:00", false],
  ["00:00:00", false],
])("a price at %s is doubted as a close: %s", async (time, doubted) => {
  const { warnings } = await read(lines("timestamp,symbol,close", `${DAY} ${time},KO,60.36`));
  expect(/market is open/.test(warnings.join())).toBe(doubted);
});

test.each(["T.V", "T.W", "A.U", "T.R", "M.S"])("the close of %s is not another class's", async (symbol) => {
  const [day] = (await content(`${CLOSES}${symbol},0.55\n`, ON)).days;
  expect(day.symbols).toEqual(["KO"]);
});

describe("a stock's figures", () => {
  const bars = (heading, ...days) =>
    lines(`${heading},Open,High,Low,Latest,%Change`, ...days.map((day) => `${day},5,6,4,5.5,1%`));

  test("are not contracts, whatever the price is called", async () => {
    expect(await refusal(lines("Symbol,Latest,Volume", "KO,60.36,9000000"), ON)).toMatch(/fit two kinds/);
    const { warnings } = await read(lines("Symbol,Quote,Net Change,Volume", "KO,60.36,0.1,9000000"), ON);
    expect(warnings.join()).toMatch(/often counts shares/);
  });

  test("are doubted in Barchart's history", async () => {
    expect((await content(bars("Time", DAY), { symbol: "KO" })).days[0].maybeAdjusted).toMatch(/Barchart/);
  });

  test.each([
    [["2023-02-01", "2023-03-01", "2023-04-01"], true],
    [["2023-03-06", "2023-03-13", "2023-03-20"], true],
    [["2023-03-06", "2023-03-07", "2023-03-08"], false],
  ])("dated %j may be of weeks or months: %s", async (days, doubted) => {
    const { warnings } = await read(bars("Date", ...days), { symbol: "KO" });
    expect(/weekly or monthly bars/.test(warnings.join())).toBe(doubted);
  });

  test("keep their ticker beside a share class, or one odd ticker", async () => {
    expect(await totals(lines("secid,ticker,class,volume", "1,KO,,70"))).toEqual({ KO: 70 });
    expect((await content(lines("tic,prccd", "KO,60.36", "PG.,9.10"), ON)).days[0].symbols).toEqual(["KO"]);
  });

  test("are missed by name in a file of options' closes", async () => {
    const file = lines("ticker,open,high,low,close", "O:KO270115P00062500,1,2,1,1.25");
    expect(await refusal(file, ON)).toMatch(/No row has the close of a US stock.*such as options.*O:KO/);
  });
});

test.each([
  [lines("Root Symbol|Explicit Strike Price", "KO|60.000", "PG|140.000"), /directory of all symbols/],
  [lines("List of Available Weekly Options", "symbol", "KO", "PG"), /certain expirations/],
  [lines("symbol,MPV", "KO,P", "MOD,D"), /no member/],
])("%j is not the program's list", async (text, cause) => expect(await refusal(text, LIST)).toMatch(cause));
