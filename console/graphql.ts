import { initGraphQLTada } from "gql.tada";
import type { Day, Month } from "../core/rules/calendar/dates.js";
import type { introspection } from "./schema.generated.js";

export type { ResultOf } from "gql.tada";

/** Marks a query or fragment. The build checks it against the schema, and the compiler infers its answer's type. */
export const graphql = initGraphQLTada<{
  introspection: introspection;
  disableMasking: true;
  scalars: { Date: Day; Month: Month; DateTime: string; Price: string; Contracts: number };
}>();

/** The values of one of the schema's enums. */
export type Enum<Name extends keyof introspection["types"]> = introspection["types"][Name] extends {
  enumValues: infer Values;
}
  ? Values
  : never;
