import { DynamoDBClient, type DynamoDBClientConfig } from "@aws-sdk/client-dynamodb";
import { DynamoTable } from "./dynamo-table.js";

/** A table on AWS, with the SDK's usual settings. Every write is safe to retry. */
export function connectTable(name: string, config: DynamoDBClientConfig = {}): DynamoTable {
  // `requestTimeout` ends when the headers arrive. A body that stalls after them is ended by `socketTimeout`.
  const requestHandler = {
    connectionTimeout: 3_000,
    requestTimeout: 10_000,
    throwOnRequestTimeout: true,
    socketTimeout: 5_000,
  };
  return new DynamoTable(new DynamoDBClient({ maxAttempts: 5, requestHandler, ...config }), name);
}
