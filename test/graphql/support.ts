import { readFileSync } from "node:fs";
import { request } from "node:http";
import { buildSchema, getNamedType, isObjectType } from "graphql";
import { expect } from "vitest";
import { startServer } from "../../cli/serve/server.js";
import { afterEachFile } from "../support/clean-up.js";

export const committedSdl = readFileSync(new URL("../../graphql/schema.graphql", import.meta.url), "utf8");
export const committedSchema = buildSchema(committedSdl);

/** A selection of every field of the type, all the way down. */
export function everyField(type) {
  const named = getNamedType(typeof type === "string" ? committedSchema.getType(type) : type);
  if (!isObjectType(named)) return "";
  return `{ ${Object.values(named.getFields()).map((field) => `${field.name} ${everyField(field.type)}`)} }`;
}

const servers = [];
afterEachFile(() => Promise.all(servers.splice(0).map((server) => server.close())));

/** The real server over this record, closed when the test file ends. */
export async function serve(program, options = {}) {
  const logged = [];
  const server = await startServer({ program, port: 0, log: (error) => void logged.push(error), ...options });
  servers.push(server);
  const authorization = `Bearer ${server.token}`;
  // Not fetch, which does not let a caller set Host.
  const send = (path, body, headers = {}, method = "POST") =>
    new Promise((resolve, reject) => {
      request(server.url + path, { method, headers }, async (response) => {
        const text = Buffer.concat(await response.toArray()).toString();
        resolve({ status: response.statusCode, headers: response.headers, text, ...JSON.parse(text) });
      })
        .on("error", reject)
        .end(body);
    });
  const post = (body, headers) => send("/graphql", body, { "content-type": "application/json", ...headers });
  const ask = (query, variables, headers) => post(JSON.stringify({ query, variables }), headers);
  async function data(query, variables, headers) {
    const response = await ask(query, variables, headers);
    expect(response.errors).toBeUndefined();
    return response.data;
  }
  return {
    ...server,
    logged,
    authorization,
    send,
    post,
    ask,
    data,
    /** The code of the query's first error. */
    refusal: async (query, variables) => (await ask(query, variables)).errors?.[0].extensions.code,
    /** Runs one mutation, such as `withdraw(id: 3, reason: "x")`, and gives its whole payload. */
    async mutate(call) {
      const name = /^\w+/.exec(call)[0];
      const selection = everyField(committedSchema.getMutationType().getFields()[name].type);
      return (await data(`mutation { ${call} ${selection} }`, {}, { authorization }))[name];
    },
    upload: (query, body, headers = { authorization }) => send(`/upload?${query}`, body, headers),
  };
}
