import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { openPage } from "../support/browser.js";
import { afterEachTest } from "../support/clean-up.js";

/** Every view, with something of the example to show. */
export const VIEWS = [
  "/?symbol=RISING&price=3.02",
  "/classes/RISING",
  "/changes",
  "/reviews/2020?show=contested",
  "/outlook",
  "/operations/jobs",
  "/operations/coverage",
  "/operations/upload",
  "/operations/candidates",
  "/operations/events",
  "/operations/corrections",
  "/operations/compare",
  "/operations/lists",
  "/operations/policy",
  "/audit?entry=8",
  "/explorer",
];

const opened = [];

// Every journey also shows that the page asked no other host, kept to its policy and threw nothing.
afterEachTest(async () => {
  const pages = opened.splice(0);
  await Promise.all(pages.map(({ page }) => page.context().close()));
  expect(pages.flatMap(({ faults }) => faults)).toEqual([]);
});

/** Opens the console at `path`, as an operator with the token unless `token` says otherwise. */
export async function visit(server, path, { token = server.token, ...options } = {}) {
  const tab = await openPage(`${server.url}${path}${token ? `#token=${encodeURIComponent(token)}` : ""}`, options);
  opened.push(tab);
  await settled(tab.page);
  return tab.page;
}

export const settled = (page) =>
  page.waitForFunction(() => document.querySelector("h1") && !document.querySelector(".loading"));

/** Goes to a view as Back does, without loading the page and axe-core again. */
export async function moveTo(page, view) {
  await page.evaluate((path) => {
    history.pushState(null, "", path);
    dispatchEvent(new PopStateEvent("popstate"));
    return new Promise(requestAnimationFrame);
  }, view);
  await settled(page);
}

export const region = (page, name) => page.getByRole("region", { name, exact: true });
export const press = (within, name) => within.getByRole("button", { name, exact: true }).click();
export const follow = (within, name) => within.getByRole("link", { name, exact: true }).first().click();

export const eventually = (read) => expect.poll(read, { timeout: 20_000 });

/** Waits until the element's text has this in it. */
export const shows = (locator, text) =>
  eventually(async () => (await locator.innerText()).replace(/\s+/g, " ")).toMatch(text);

export const firstColumn = (page, name) =>
  page.getByRole("table", { name, exact: true }).locator("tbody td:first-child").allInnerTexts();

export async function fill(within, fields) {
  for (const [label, value] of Object.entries(fields)) await within.getByLabel(label, { exact: true }).fill(value);
}

export const csvFile = (name, text) => ({ name, mimeType: "text/csv", buffer: Buffer.from(text) });

export async function downloaded(page, within, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(within, button)]);
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
}
