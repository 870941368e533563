import "../graphql/production.js";
import type { APIGatewayProxyEventV2 } from "aws-lambda";
import { type GatewayResult, gateway } from "../graphql/gateway.js";
import { READER_ROUTE } from "../graphql/reader-schema.js";
import { logFailure } from "./api-log.js";

const answer = gateway(READER_ROUTE, logFailure);

/** `/graphql`. Its schema has no mutations, and its role cannot write. It runs actions only to rehearse proposals. */
export const handler = (event: APIGatewayProxyEventV2): Promise<GatewayResult> => answer(event, null);
