import { once } from "node:events";
import { createServer } from "node:http";
import { expect, test } from "vitest";
import { connectTable } from "../../core/ledger/connect.js";

test("a reply that stalls after its headers is given up and asked for again", async () => {
  const body = '{"Items":[{"pk":{"S":"log"},"sk":{"N":"1"}}]}';
  let requests = 0;
  const server = createServer((_, response) => {
    response.writeHead(200, { "content-type": "application/x-amz-json-1.0", "content-length": body.length });
    if (++requests === 1) response.write(body.slice(0, 9));
    else response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const table = connectTable("penny", { endpoint: `http://127.0.0.1:${server.address().port}` });
  try {
    expect(await table.query("log")).toEqual([{ sk: 1 }]);
    expect(requests).toBe(2);
  } finally {
    table.client.destroy();
    server.close().closeAllConnections();
  }
}, 30_000);
