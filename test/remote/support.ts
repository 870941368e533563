import { spawn } from "node:child_process";
import { createHash, createHmac } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { buffer } from "node:stream/consumers";
import { Api } from "../../graphql/api.js";
import { OPERATOR_ROUTE } from "../../graphql/operator-schema.js";
import { READER_ROUTE } from "../../graphql/reader-schema.js";
import { afterEachFile } from "../support/clean-up.js";
import { PENNY, tempFolder } from "../support/cli.js";

export const KEYS = { id: "DUMMYKEY", secret: "dummy-secret", session: "dummy-session" };
export const REGION = "eu-west-2";

const stops = [];
afterEachFile(() => Promise.all(stops.splice(0).map((stop) => stop())));

const sha256 = (data) => createHash("sha256").update(data).digest("hex");
const hmac = (key, text) => createHmac("sha256", key).update(text).digest();
const encoded = (text) =>
  encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

/** Signature Version 4, worked out from the bytes that arrived, with none of the SDK's code. */
function isSigned({ method, url, headers, body }, service) {
  const [, id, day, names, signature] =
    /^AWS4-HMAC-SHA256 Credential=(\w+)\/(\d{8})\/.*SignedHeaders=(\S+), Signature=(\w+)$/.exec(
      headers.authorization,
    ) ?? [];
  if (id !== KEYS.id || headers["x-amz-security-token"] !== KEYS.session || !names.includes("host")) return false;
  const [path, search] = url.split("?");
  const pairs = search?.split("&").map((pair) => pair.split("=").map((part) => encoded(decodeURIComponent(part))));
  const query = (pairs ?? []).map((pair) => pair.join("=")).sort();
  const signed = names.split(";").map((name) => `${name}:${headers[name]}\n`);
  const canonical = [method, path, query.join("&"), signed.join(""), names, sha256(body)].join("\n");
  const scope = [day, REGION, service, "aws4_request"];
  const text = ["AWS4-HMAC-SHA256", headers["x-amz-date"], scope.join("/"), sha256(canonical)].join("\n");
  return hmac(scope.reduce(hmac, `AWS4${KEYS.secret}`), text).toString("hex") === signature;
}

/** A loopback server that keeps its requests. While `fault` is set, that answers in place of `answer`. */
async function standIn(answer) {
  const service = { url: "", requests: [], fault: null, stop: null };
  const server = createServer(async (incoming, response) => {
    const { method, url, headers } = incoming;
    const request = { method, url, headers, body: await buffer(incoming) };
    service.requests.push(request);
    if (service.fault) return service.fault(response);
    const { status, headers: sent, body } = await answer(request);
    response.writeHead(status, sent).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  service.url = `http://127.0.0.1:${server.address().port}`;
  service.stop = () => server.close().closeAllConnections();
  stops.push(service.stop);
  return service;
}

/** API Gateway's part, before the two real schemas. */
export function startGateway(program) {
  const routes = {
    "/graphql": [new Api(READER_ROUTE, program, console.error), null],
    "/operator/graphql": [new Api(OPERATOR_ROUTE, program, console.error), KEYS.id],
  };
  return standIn((request) => {
    const [path, search = ""] = request.url.split("?");
    if (!routes[path]) return { status: 404, body: '{"message":"Not Found"}' };
    if (!isSigned(request, "execute-api")) return { status: 403, body: '{"message":"Forbidden"}' };
    const [api, operator] = routes[path];
    return api.answer({ ...request, search, operator });
  });
}

export const s3Error = (code) => `<Error><Code>${code}</Code><Message>No.</Message></Error>`;

export const startS3 = () =>
  standIn((request) =>
    isSigned(request, "s3") ? { status: 200 } : { status: 403, body: s3Error("InvalidAccessKeyId") },
  );

/** Only these AWS settings, so that nothing of the machine's own is found. */
export function awsSettings(more = {}) {
  const nothing = join(tempFolder(), "absent");
  const inherited = Object.keys(process.env).filter((name) => name.startsWith("AWS_"));
  return {
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    AWS_EC2_METADATA_DISABLED: "true",
    AWS_CONFIG_FILE: nothing,
    AWS_SHARED_CREDENTIALS_FILE: nothing,
    AWS_ENDPOINT_URL: process.env.AWS_ENDPOINT_URL,
    AWS_REGION: REGION,
    AWS_ACCESS_KEY_ID: KEYS.id,
    AWS_SECRET_ACCESS_KEY: KEYS.secret,
    AWS_SESSION_TOKEN: KEYS.session,
    ...more,
  };
}

/** Calls a local server as the console does. */
export function callerOf({ url, token }) {
  const post = async (path, body, headers) => {
    const response = await fetch(url + path, { method: "POST", body, headers });
    return { status: response.status, ...(await response.json()) };
  };
  const bearer = (given) => (given ? { authorization: `Bearer ${given}` } : {});
  return {
    graphql: (request, given = token) =>
      post("/graphql", typeof request === "string" ? request : JSON.stringify(request), {
        "content-type": "application/json",
        cookie: "other=program",
        ...bearer(given),
      }),
    upload: (query, text, given = token) => post(`/upload?${new URLSearchParams(query)}`, text, bearer(given)),
  };
}

/** Runs the built `penny serve` until the test file ends. */
export async function serve(flags, settings = {}) {
  const child = spawn(process.execPath, [PENNY, "serve", "--port", "0", "--json", ...flags], {
    env: { ...process.env, ...awsSettings(settings) },
    cwd: tempFolder(),
    stdio: ["ignore", "pipe", "ignore"],
  });
  stops.push(() => child.kill());
  for await (const line of createInterface(child.stdout)) {
    const server = JSON.parse(line);
    if (server.error) throw new Error(server.error.message);
    return { ...server, ...callerOf(server) };
  }
  throw new Error("penny serve ended without a word");
}
