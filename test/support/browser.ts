import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { describe } from "vitest";
import { afterEachFile } from "./clean-up.js";

// The headless shell has no windows to draw, and opens a page in a third of the time.
const NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"];
const onPath = NAMES.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)));
const executablePath = process.env.CHROMIUM || onPath.find((path) => existsSync(path));

const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
];

let launched = null;
afterEachFile(async () => {
  await (await launched)?.close();
  launched = null;
});

/** A suite that needs Chromium, from the CHROMIUM setting or from PATH. */
export function describeWithBrowser(name, suite) {
  if (executablePath) return describe(name, suite);
  const why = "no chromium on PATH, and CHROMIUM is not set";
  if (process.env.REQUIRE_BROWSER) throw new Error(`${name}: a browser is required, but there is ${why}`);
  process.stderr.write(`Skipped "${name}": ${why}.\n`);
  return describe.skip(`${name} (skipped: ${why})`, suite);
}

/**
 * Opens `url` in a new profile; `options` are Playwright's context options, such as viewport and colorScheme.
 * `faults` gathers what no page may do: ask another host, break its security policy or throw.
 */
export async function openPage(url, options = {}) {
  launched ??= chromium.launch({ executablePath, args: OFFLINE });
  const context = await (await launched).newContext({ viewport: { width: 1280, height: 900 }, ...options });
  context.setDefaultTimeout(30_000);
  const page = await context.newPage();
  const faults = [];
  page.on("request", (request) => {
    const asked = new URL(request.url());
    if (asked.host !== "" && asked.host !== new URL(url).host) faults.push(`Request to ${asked}`);
  });
  page.on("pageerror", (error) => faults.push(`Uncaught ${error}`));
  page.on("console", (message) => {
    if (/Content.Security.Policy|Trusted ?(Type|HTML|Script)/i.test(message.text())) faults.push(message.text());
  });
  await page.goto(url);
  return { page, faults };
}

/** axe-core's serious and critical findings on the page as it stands, one line each. */
export async function seriousFindings(page) {
  if (await page.evaluate("typeof axe === 'undefined'")) await page.evaluate(axe.source);
  const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'], preload: false })");
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 160)}: ${node.failureSummary}`));
}
