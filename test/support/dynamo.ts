import { loopbackTable } from "../../bench/api-record.js";
import { openRecord } from "./record.js";

/** As `openRecord`, in DynamoDB's stand-in at `endpoint`. With `env`, commands reach it as `--table penny`. */
export async function openDynamoRecord(options = {}) {
  const store = await loopbackTable();
  return { ...openRecord({ ...options, store }), env: store.env, endpoint: store.env.AWS_ENDPOINT_URL };
}
