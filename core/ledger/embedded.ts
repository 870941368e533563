import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import type { DynamoDBClient } from "@aws-sdk/client-dynamodb";
import { PennyError } from "../rules/errors.js";
import { codeOf, filesIn } from "./folder/files.js";
import { FolderTable } from "./folder/folder-table.js";
import { makePrivateFolder } from "./folder/open.js";
import { type OpenTable, TABLE_KEYS } from "./table.js";

const recordIn = (dataFolder: string): string => resolve(dataFolder, "record");

/** True of a damaged or unreadable record too, which must be named and not passed over. */
export function holdsRecord(dataFolder: string): boolean {
  try {
    return readdirSync(recordIn(dataFolder)).length > 0;
  } catch (error) {
    return !["ENOENT", "ENOTDIR"].includes(codeOf(error));
  }
}

/** The record in a data folder, which is created or upgraded on first use. Only the folder's owner can reach it. */
export function openEmbeddedTable(dataFolder: string): OpenTable & { table: FolderTable } {
  const folder = recordIn(dataFolder);
  try {
    makePrivateFolder(folder);
  } catch (cause) {
    const misnamed = ["ENOENT", "ENOTDIR", "EEXIST", "ENAMETOOLONG"].includes(codeOf(cause));
    const message = `The data folder ${dataFolder} cannot be used: ${(cause as Error).message}`;
    throw new PennyError(misnamed ? "BAD_INPUT" : "RECORD_UNAVAILABLE", message, { cause });
  }
  const table = new FolderTable(filesIn(folder));
  return { table, close: () => table.close() };
}

/** Creates a record's table on a DynamoDB-compatible server and waits for it. On AWS the stack does this. */
export async function createTable(client: DynamoDBClient, name: string): Promise<void> {
  const { CreateTableCommand, DescribeTableCommand } = await import("@aws-sdk/client-dynamodb");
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
