import type { IncomingMessage, ServerResponse } from "node:http";
import type { ApiResponse } from "../../graphql/api.js";

export function send(response: ServerResponse, { status, headers, body }: ApiResponse): void {
  // A list, since a spread into a new object is several times slower.
  const all = ["content-length", `${Buffer.byteLength(body)}`];
  for (const name in headers) all.push(name, headers[name] as string);
  response.writeHead(status, all).end(body);
}

/** Null as soon as the body is known to be over the limit. The rest is discarded, so the sender hears the refusal. */
export function readBody(request: IncomingMessage, limit: number): Promise<Buffer | null> {
  if (Number(request.headers["content-length"]) > limit) return Promise.resolve(null);
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let length = 0;
    request.on("data", (chunk: Buffer) => {
      length += chunk.length;
      if (length <= limit) chunks.push(chunk);
      else resolve(null);
    });
    request.on("end", () => resolve(Buffer.concat(chunks)));
    request.on("error", reject);
  });
}

export function splitUrl({ url = "/" }: IncomingMessage): { path: string; search: string } {
  const at = url.indexOf("?");
  return at < 0 ? { path: url, search: "" } : { path: url.slice(0, at), search: url.slice(at + 1) };
}
