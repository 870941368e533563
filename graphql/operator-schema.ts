import type { GraphQLSchema } from "graphql";
import type { Route } from "./api.js";
import { builder } from "./builder.js";
import { API_LIMITS } from "./limits.js";
import "./reader-schema.js";
import "./mutations/actions.js";
import "./mutations/files.js";
import "./mutations/jobs.js";
import "./queries/comparisons.js";
import "./queries/proposals.js";
import "./queries/report.js";

/** The whole schema, which `schema.graphql` prints. */
export const operatorSchema = (): GraphQLSchema => builder.toSchema({ sortSchema: false });

export const OPERATOR_ROUTE: Route = { schema: operatorSchema, maxBodyBytes: API_LIMITS.operatorBodyBytes };
