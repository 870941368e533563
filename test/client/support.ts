import { execFile } from "node:child_process";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { PennyClient } from "../../client/index.js";
import { afterEachFile } from "../support/clean-up.js";

export const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** PENN is always in, NICK never; JOIN joins in January 2031, GONE leaves that April, and OLDN becomes NEWN. */
export const snapshot = (changes = {}) => ({
  format: 1,
  position: 7,
  head: "h7",
  recordedAt: "2030-12-02T14:00:00.000Z",
  fictional: false,
  start: "2030-01-02",
  undecidedReview: { year: 2031, from: "2032-01-02" },
  memberships: [
    { classId: "PENN", since: "2030-01-02", until: null },
    { classId: "NEWN", since: "2030-01-02", until: null },
    { classId: "JOIN", since: "2031-01-02", until: null },
    { classId: "GONE", since: "2030-01-02", until: "2031-04-01" },
  ],
  renames: [{ day: "2031-02-03", from: "OLDN", to: "NEWN" }],
  classes: ["GONE", "JOIN", "NEWN", "NICK", "OLDN", "PENN"],
  roots: [
    { root: "MOVE", class: "NICK", date: null },
    { root: "MOVE", class: "PENN", date: "2031-03-03" },
  ],
  increments: [{ from: "2031-05-01", root: "XSP", ladder: "ALL_PENNY", source: "Another rule" }],
  ...changes,
});

export const QUIET = { onWarning: () => {} };
export const clientOf = (options = {}) => PennyClient.fromSnapshot(snapshot(), { ...QUIET, ...options });

const servers = [];
afterEachFile(() => {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

/** Serves on loopback until the test file ends, and gives the origin. `handle` also gets the request's body. */
export async function serve(handle) {
  const server = createServer(async (request, response) =>
    handle(request, response, Buffer.concat(await request.toArray())),
  );
  servers.push(server);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return `http://127.0.0.1:${server.address().port}`;
}

export const runExample = (name, args, env = {}) =>
  new Promise((resolve) =>
    execFile(
      process.execPath,
      [inRepository(`examples/client/${name}`), ...args],
      { env: { AWS_EC2_METADATA_DISABLED: "true", ...env } },
      (error, stdout, stderr) => resolve({ code: error ? error.code : 0, stdout, stderr }),
    ),
  );
