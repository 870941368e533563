import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { PENNY, penny, tempFile, tempFolder } from "../support/cli.js";

async function start(data, env = {}, ...more) {
  const args = [PENNY, "serve", "--data", data, "--port", "0", "--json", ...more];
  const child = spawn(process.execPath, args, { env: { ...process.env, ...env } });
  onTestFinished(() => child.kill("SIGKILL"));
  const [line] = await once(createInterface(child.stdout), "line");
  return { child, ...JSON.parse(line) };
}

test.each(["SIGINT", "SIGTERM"])("serve follows other commands, and ends cleanly on %s", async (signal) => {
  const data = tempFolder();
  const { child, graphqlUrl } = await start(data);
  const members = async () => {
    const body = JSON.stringify({ query: '{ members(on: "2024-01-02") { symbol } }' });
    const response = await fetch(graphqlUrl, { method: "POST", headers: { "content-type": "application/json" }, body });
    return (await response.json()).data?.members;
  };
  expect(await members()).toBeUndefined();
  expect((await penny(["adopt", tempFile("list.txt", "AAPL\n"), "--on", "2024-01-02", "--data", data])).code).toBe(0);
  await expect.poll(members, { timeout: 10_000 }).toEqual([{ symbol: "AAPL" }]);
  child.kill(signal);
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("PENNY_TOKEN sets the token, and a busy port is a clear error", async () => {
  const { url, consoleUrl } = await start(tempFolder(), { PENNY_TOKEN: "chosen" });
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  expect(consoleUrl).toBe(`${url}/#token=chosen`);
  const second = await penny(["serve", "--data", tempFolder(), "--port", new URL(url).port]);
  expect([second.code, second.stderr]).toEqual([2, expect.stringMatching(/Port \d+ is in use/)]);
});

test("with --private, reading needs the token too", async () => {
  const { url, graphqlUrl, token } = await start(tempFolder(), {}, "--private");
  const read = (bearer) =>
    fetch(`${graphqlUrl}?query={record{position}}`, { headers: bearer && { authorization: `Bearer ${bearer}` } });
  const post = fetch(graphqlUrl, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: '{"query":"{__typename}"}',
  });
  const replies = await Promise.all([read(), read("wrong"), post, read(token), fetch(url)]);
  expect(replies.map(({ status }) => status)).toEqual([401, 401, 401, 200, 200]);
  expect(await replies[0].json()).toEqual({
    errors: [{ message: expect.stringContaining("private"), extensions: { code: "UNAUTHENTICATED" } }],
  });
});

test.each([
  [["--port", "http"], /not a port/],
  [["--port", "65536"], /not a port/],
  [["--bucket", "intake"], /goes with --api/],
  [["--api", "http://127.0.0.1:9", "--data", "folder"], /no --data or --table/],
])("serve %j is refused", async (args, message) => {
  const { code, stderr } = await penny(["serve", ...args]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});
