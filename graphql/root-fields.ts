/** Queries that the readers' schema lacks: they read a file or all of the record, or try out actions. */
export const OPERATOR_QUERIES: readonly string[] = ["reconcile", "observe", "report", "pending"];

/** Fields that can take many seconds. */
const LONG_FIELDS: readonly string[] = [
  // Other types have a field named `pending`, and a word cannot tell them apart.
  ...OPERATOR_QUERIES.filter((name) => name !== "pending"),
  "importFile",
  "importFiles",
  "adopt",
  "follow",
  "confirmProposal",
  "secondOpinion",
  "runJobs",
  "rerunStale",
];

const LONG_FIELD = new RegExp(`\\b(?:${LONG_FIELDS.join("|")})\\b`);

/** GraphQL cannot escape a name, so this misses none. It does not parse, so a comment or an alias can match too. */
export const mayBeLong = (query: unknown): boolean => typeof query === "string" && LONG_FIELD.test(query);
