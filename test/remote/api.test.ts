import { writeFileSync } from "node:fs";
import { beforeEach, describe, expect, it } from "vitest";
import { AwsAccess } from "../../cli/serve/aws-access.js";
import { remoteBackend } from "../../cli/serve/remote.js";
import { apiBase } from "../../cli/serve/remote-api.js";
import { startServer } from "../../cli/serve/server.js";
import { operatorSchema } from "../../graphql/operator-schema.js";
import { readerSchema } from "../../graphql/reader-schema.js";
import { OPERATOR_QUERIES } from "../../graphql/root-fields.js";
import { tempFile } from "../support/cli.js";
import { openRecord } from "../support/record.js";
import { callerOf, KEYS, REGION, serve, startGateway } from "./support.js";

const record = openRecord({ now: "2024-03-01T22:00:00Z" });
await record.adopt("ALFA\nSPY", "2024-03-01");
const gateway = await startGateway(record.program);
const local = await serve(["--api", gateway.url]);

const QUERY = { query: '{ increment(symbol: "ALFA", price: "2.99") { valid } }' };
const MUTATION = { query: 'mutation Close { recordClosure(on: "2024-03-15", reason: "Störung") { __typename } }' };
const paths = () => gateway.requests.map(({ url }) => url);

beforeEach(() => void Object.assign(gateway, { requests: [], fault: null }));

describe("penny serve --api", () => {
  it("serves the console, and signs a query for the readers' route", async () => {
    expect((await fetch(local.url)).headers.get("content-type")).toContain("text/html");
    expect(await local.graphql(QUERY, null)).toMatchObject({ status: 200, data: { increment: { valid: true } } });
    expect(paths()).toEqual(["/graphql"]);
  });

  it("signs a query in an address", async () => {
    const query = new URLSearchParams({ query: `${QUERY.query} # a+b &* é~`, variables: "{}" });
    const response = await fetch(`${local.graphqlUrl}?${query}`, { headers: { "apollo-require-preflight": "1" } });
    expect((await response.json()).data).toEqual({ increment: { valid: true } });
  });

  it("passes on a price's every digit, and the API's own refusals", async () => {
    const query = JSON.stringify('query ($p: Price!) { increment(symbol: "ALFA", price: $p) { valid } }');
    const body = `{"query": ${query}, "variables": {"p": 2.990000000000000001}}`;
    await local.graphql(body);
    expect(gateway.requests[0].body.toString()).toBe(body);
    const broken = await local.graphql({ query: "mutation {" });
    expect([broken.status, broken.errors[0].extensions.code]).toEqual([400, "GRAPHQL_PARSE_FAILED"]);
    expect(paths()).toEqual(["/graphql", "/graphql"]);
  });

  it("sends nothing to the operators' route without the token", async () => {
    const both = { query: `query Ask ${QUERY.query} ${MUTATION.query}`, operationName: "Close" };
    for (const request of [MUTATION, both]) {
      for (const token of [null, "wrong"]) expect((await local.graphql(request, token)).status).toBe(401);
    }
    expect(paths()).toEqual([]);
  });

  it("records a mutation under the signer's name, and keeps the token and cookies to itself", async () => {
    expect((await local.graphql(MUTATION)).errors).toBeUndefined();
    expect(record.program.entries.at(-1)).toMatchObject({ by: KEYS.id, body: { type: "closure", reason: "Störung" } });
    await local.graphql(QUERY);
    expect(paths()).toEqual(["/operator/graphql", "/graphql"]);
    const sent = JSON.stringify(gateway.requests.map(({ headers }) => headers));
    for (const secret of [local.token, KEYS.secret, "other=program"]) expect(sent).not.toContain(secret);
  });

  it("knows the queries that only operators have", async () => {
    const [reader, operator] = [readerSchema(), operatorSchema()].map((schema) => schema.getQueryType().getFields());
    expect(
      Object.keys(operator)
        .filter((name) => !(name in reader))
        .sort(),
    ).toEqual(OPERATOR_QUERIES.toSorted());
    const request = { query: '{ reconcile(file: {name: "list.csv", text: "ALFA"}) { __typename } }' };
    expect((await local.graphql(request, null)).status).toBe(401);
    expect((await local.graphql(request)).data).toEqual({ reconcile: { __typename: "Reconciliation" } });
  });
});

describe("when AWS refuses or fails", () => {
  it.each([
    ["no grant to read", QUERY, [403], '{"message":"Forbidden"}', 403, /reader policy.*aws sso login/],
    ["no grant to write", MUTATION, [403], '{"message":"Forbidden"}', 403, /operator policy/],
    ["a 401", QUERY, [401], '{"errors":[]}', 403, /reader policy/],
    ["old credentials", QUERY, [403], '{"message":"The security token is expired"}', 403, /have expired\. Sign in/],
    ["a wrong clock", QUERY, [403, { date: "Mon, 01 Jan 2001 00:00:00 GMT" }], "", 403, /Set the clock/],
    ["throttling", QUERY, [429], '{"message":"Too Many Requests"}', 429, /Wait a moment/],
    ["an outage", QUERY, [503], '{"message":"Service Unavailable"}', 502, /Try again/],
    ["an outage in a mutation", MUTATION, [504], "", 502, /may have been recorded/],
    ["a page", QUERY, [200, { "content-type": "text/html" }], "<p>Hello", 502, /Check that --api/],
    ["a redirect", QUERY, [307, { location: "/elsewhere" }], "", 502, /Check that --api/],
  ])("says what to do about %s, after one request", async (_, request, head, body, status, advice) => {
    gateway.fault = (response) => response.writeHead(...head).end(body);
    const answer = await local.graphql(request);
    expect([answer.status, answer.errors[0].message]).toEqual([status, expect.stringMatching(advice)]);
    expect(paths()).toHaveLength(1);
  });

  it("warns that a mutation whose connection broke may have been recorded", async () => {
    gateway.fault = (response) => response.destroy();
    expect((await local.graphql(MUTATION)).errors[0].message).toMatch(/connection.*may have been recorded/);
    expect((await local.graphql(QUERY)).errors[0].message).toMatch(/Check your connection/);
    expect(paths()).toHaveLength(2);
  });

  it("gives up on an answer that never ends", async () => {
    gateway.fault = (response) => response.writeHead(200).write("{");
    const server = await startServer({ backend: remoteBackend({ api: gateway.url, timeoutMs: 1000 }), port: 0 });
    const answer = await callerOf(server).graphql(QUERY);
    await server.close();
    expect([answer.status, answer.errors[0].message]).toEqual([504, expect.stringContaining("did not answer")]);
  });

  it("takes up a profile's new keys without a restart", async () => {
    const file = tempFile("credentials", "");
    const keys = (secret) =>
      `[desk]\naws_access_key_id=${KEYS.id}\naws_secret_access_key=${secret}\naws_session_token=${KEYS.session}\n`;
    const { graphql } = await serve(["--api", gateway.url], {
      AWS_ACCESS_KEY_ID: undefined,
      AWS_REGION: undefined,
      AWS_PROFILE: "desk",
      AWS_CONFIG_FILE: tempFile("config", `[profile desk]\nregion=${REGION}\n`),
      AWS_SHARED_CREDENTIALS_FILE: file,
    });
    expect((await graphql(QUERY)).errors[0].message).toMatch(/no usable AWS credentials.*AWS_PROFILE/);
    writeFileSync(file, keys("outdated"));
    expect((await graphql(QUERY)).errors[0].message).toContain("AWS refused");
    writeFileSync(file, keys(KEYS.secret));
    expect((await graphql(QUERY)).status).toBe(200);
  });

  it("asks for a region if nothing names one", async () => {
    const { graphql } = await serve(["--api", gateway.url], { AWS_REGION: undefined });
    expect((await graphql(QUERY)).errors[0].message).toContain("AWS_REGION");
    expect(paths()).toEqual([]);
  });
});

describe("the API's address", () => {
  it.each(["", "/", "/graphql", "/operator/graphql/"])("may end in %j", (end) => {
    expect(apiBase(`https://api.invalid/live${end}`).href).toBe("https://api.invalid/live/");
  });

  it.each([
    ["http://api.invalid", /must use https/],
    ["http://127.0.0.1.invalid", /must use https/],
    ["api.invalid", /is an address like/],
    ["https://me:password@api.invalid", /no user name/],
  ])("is not %s", (text, message) => {
    expect(() => apiBase(text)).toThrow(message);
  });

  it.each(["ap-southeast-2", "us-gov-west-1"])("gives the region %s", async (region) => {
    expect(await new AwsAccess(apiBase(`https://abc.execute-api.${region}.invalid`)).region()).toBe(region);
  });
});
