import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { PENNY, penny, tempFolder } from "./support/cli.js";

const PAGES = ["README.md", ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []))];
const read = (page) => readFileSync(page, "utf8");

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.+)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("every link in the manual leads somewhere", () => {
  const links = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].map(([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    })),
  );
  expect(links.length).toBeGreaterThan(50);
  const isBroken = ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  expect(links.filter(isBroken)).toEqual([]);
});

test("the README lists every page", () => {
  expect(PAGES.slice(1).filter((page) => !read("README.md").includes(`(${page})`))).toEqual([]);
});

test("the page of commands has every command", async () => {
  const commands = [...(await penny(["--help"])).stdout.matchAll(/^ {2}([a-z][a-z-]+) /gm)].map(([, name]) => name);
  expect(commands.length).toBeGreaterThan(30);
  const page = read("docs/commands.md");
  expect(commands.filter((name) => !new RegExp(`\`${name}[ \`]`).test(page))).toEqual(["help"]);
});

test.each(["following", "getting-started", "developing"])("the path in %s.md works as written", async (name) => {
  const [folder, bin] = [tempFolder(), tempFolder()];
  symlinkSync(resolve("examples"), join(folder, "examples"));
  symlinkSync(PENNY, join(bin, "penny"));
  const page = read(`docs/${name}.md`);
  const script = [...page.matchAll(/^```sh\n(.*?)^```/gms)].map(([, block]) => block).join("");
  const env = { ...process.env, PATH: `${bin}:${process.env.PATH}` };
  const { stdout } = await promisify(execFile)("bash", ["-ec", script], { cwd: folder, env });
  expect(stdout.length).toBeGreaterThan(500);
  const shown = name === "following" ? /^```text\n(.*?)^```/ms.exec(page)[1] : "";
  expect(stdout).toContain(shown);
});
