// A ten-year record with daily imports, in a DynamoDB-compatible server on a loopback port.
import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { CreateTableCommand, DescribeTableCommand, type DynamoDBClient } from "@aws-sdk/client-dynamodb";
import dynalite from "dynalite";
import { buildExample } from "../core/example/build.js";
import { readBytes } from "../core/intake/read-bytes.js";
import { connectTable } from "../core/ledger/connect.js";
import { TABLE_KEYS, type Table } from "../core/ledger/table.js";
import { importFiles } from "../core/program/loading/import.js";
import { Program } from "../core/program/program.js";
import { Calendar } from "../core/rules/calendar/calendar.js";
import { makeDay } from "../core/rules/calendar/dates.js";

export interface LoopbackTable {
  table: Table;
  /** What a Lambda needs in its environment to reach it. */
  env: Record<string, string>;
  /** The operation of each request so far, such as `Query`. */
  requests: string[];
  close(): Promise<void>;
}

async function createTable(client: DynamoDBClient, name: string): Promise<void> {
  await client.send(
    new CreateTableCommand({
      TableName: name,
      BillingMode: "PAY_PER_REQUEST",
      AttributeDefinitions: [
        { AttributeName: TABLE_KEYS.partition, AttributeType: "S" },
        { AttributeName: TABLE_KEYS.sort, AttributeType: "N" },
      ],
      KeySchema: [
        { AttributeName: TABLE_KEYS.partition, KeyType: "HASH" },
        { AttributeName: TABLE_KEYS.sort, KeyType: "RANGE" },
      ],
    }),
  );
  while ((await client.send(new DescribeTableCommand({ TableName: name }))).Table?.TableStatus !== "ACTIVE");
}

export async function loopbackTable(): Promise<LoopbackTable> {
  const server = dynalite({ createTableMs: 0 });
  const requests: string[] = [];
  server.on("request", ({ headers }) => requests.push(String(headers["x-amz-target"]).replace(/^.*\./, "")));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const endpoint = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const credentials = { accessKeyId: "local", secretAccessKey: "local" };
  const table = connectTable("penny", { endpoint, region: "us-east-1", credentials });
  await createTable(table.client, table.name);
  const env = {
    TABLE_NAME: table.name,
    AWS_ENDPOINT_URL: endpoint,
    AWS_ENDPOINT_URL_DYNAMODB: endpoint,
    AWS_REGION: "us-east-1",
    AWS_ACCESS_KEY_ID: credentials.accessKeyId,
    AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
    AWS_EC2_METADATA_DISABLED: "true",
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true",
  };
  return {
    table,
    env,
    requests,
    async close() {
      table.client.destroy();
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

/**
 * The example market's decisions through June 2030, and a volume file and a price file for each trading day. The
 * files are small: an import's entry is as long whatever its rows, which are stored apart and not read for an answer.
 */
export async function buildTenYears(table: Table): Promise<Program> {
  const program = Program.over(table, "intake", () => new Date("2030-06-30T15:00:00Z"));
  await buildExample(program);
  const days = new Calendar().tradingDays(makeDay(2020, 7, 1), makeDay(2030, 6, 30));
  const files = days.flatMap((day, at) => [
    readBytes(`volume-${day}.csv`, Buffer.from(`date,symbol,volume\n${day},DAILYX,${1000 + at}\n`)),
    readBytes(`closes-${day}.csv`, Buffer.from(`date,symbol,close\n${day},DAILYX,${10 + (at % 90)}.25\n`)),
  ]);
  await importFiles(program, await Promise.all(files));
  return program;
}

/** What API Gateway's HTTP API sends for a POST that `userArn` signed. */
export function gatewayEvent(path: string, body: object, userArn = "arn:aws:iam::111122223333:user/reader"): object {
  const routeKey = `POST ${path}`;
  return {
    version: "2.0",
    routeKey,
    rawPath: path,
    rawQueryString: "",
    headers: { accept: "*/*", "content-type": "application/json", host: "api.example", "x-forwarded-proto": "https" },
    requestContext: {
      accountId: "111122223333",
      apiId: "example",
      authorizer: {
        iam: { accessKey: "EXAMPLE", accountId: "111122223333", callerId: "EXAMPLE", userArn, userId: "EXAMPLE" },
      },
      domainName: "api.example",
      domainPrefix: "api",
      http: { method: "POST", path, protocol: "HTTP/1.1", sourceIp: "192.0.2.1", userAgent: "node" },
      requestId: "example",
      routeKey,
      stage: "$default",
      time: "01/Jul/2030:14:00:00 +0000",
      timeEpoch: 1_909_144_800_000,
    },
    body: JSON.stringify(body),
    isBase64Encoded: false,
  };
}
