// graphql-armor's cost rule sees neither variables nor what a field does, and those are what make a query dear here.
import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isListType,
  Kind,
  type OperationDefinitionNode,
  SchemaMetaFieldDef,
  type SelectionSetNode,
  TypeMetaFieldDef,
  valueFromASTUntyped,
} from "graphql";
import { API_LIMITS, COSTS } from "./limits.js";

declare module "graphql" {
  interface GraphQLFieldExtensions<_TSource, _TContext, _TArgs> {
    /** What resolving the field costs, beyond the values that it gives. */
    cost?: number;
    /** How often its selections are resolved: an estimate, an argument, or a rate over `from` and `to`. */
    items?: number | "first" | "quotes" | { perYear: number };
  }
}

type Variables = Readonly<Record<string, unknown>>;

const META_FIELDS = new Map([SchemaMetaFieldDef, TypeMetaFieldDef].map((field) => [field.name, field]));
const USUAL_LIST = 10;
const MS_PER_YEAR = 365 * 86_400_000;
const CALENDAR_YEARS = 81;

/** Of the operations whose cost no variable decides. Apollo keeps each parsed query, so they come again. */
const fixedCosts = new WeakMap<OperationDefinitionNode, number>();

/** Roughly how many values an operation gives, plus the price of its expensive fields. It must be valid. */
export function costOf(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  given: Variables = {},
): number {
  const fixed = fixedCosts.get(operation);
  if (fixed !== undefined) return fixed;
  const fragmentCosts = new Map<string, number>();
  let varies = false;

  function argument(field: FieldNode, name: string): unknown {
    const node = field.arguments?.find((each) => each.name.value === name)?.value;
    if (node?.kind !== Kind.VARIABLE) return node && valueFromASTUntyped(node);
    varies = true;
    if (Object.hasOwn(given, node.name.value)) return given[node.name.value];
    const declared = operation.variableDefinitions?.find(({ variable }) => variable.name.value === node.name.value);
    return declared?.defaultValue && valueFromASTUntyped(declared.defaultValue);
  }

  // Values out of range count as the nearest in range, so that the resolver gives its more exact refusal.
  function itemsOf(field: FieldNode, items: "first" | "quotes" | { perYear: number }): number {
    if (items === "first") {
      const first = argument(field, "first");
      return typeof first === "number" ? Math.min(Math.max(first, 1), API_LIMITS.page) : API_LIMITS.defaultPage;
    }
    if (items === "quotes") {
      const quotes = argument(field, "quotes");
      return Array.isArray(quotes) ? Math.min(quotes.length, API_LIMITS.quotes) : 1;
    }
    const [from = 0, to = 0] = [argument(field, "from"), argument(field, "to")].map((date) =>
      typeof date === "string" ? Date.parse(date) : 0,
    );
    return Math.ceil(items.perYear * Math.min(Math.max((to - from) / MS_PER_YEAR || 0, 0), CALENDAR_YEARS)) + 1;
  }

  function fieldCost(field: FieldNode, parent: GraphQLNamedType): number {
    const definition = META_FIELDS.get(field.name.value) ?? (parent as GraphQLObjectType).getFields()[field.name.value];
    if (!definition) return 1;
    const { cost = 0, items } = definition.extensions;
    const own = 1 + cost + (argument(field, "knownAt") ? COSTS.replay : 0);
    if (!field.selectionSet) return own;
    const usual = isListType(getNullableType(definition.type)) ? USUAL_LIST : 1;
    const count = items === undefined ? usual : typeof items === "number" ? items : itemsOf(field, items);
    return own + count * selectionsCost(field.selectionSet, getNamedType(definition.type));
  }

  function fragmentCost(name: string, type: GraphQLNamedType): number {
    const isIt = (node: DocumentNode["definitions"][number]): node is FragmentDefinitionNode =>
      node.kind === Kind.FRAGMENT_DEFINITION && node.name.value === name;
    const { selectionSet } = document.definitions.find(isIt) as FragmentDefinitionNode;
    const cost = fragmentCosts.get(name) ?? selectionsCost(selectionSet, type);
    fragmentCosts.set(name, cost);
    return cost;
  }

  // The schema has no interface or union, so a fragment's type is always its parent's.
  function selectionsCost({ selections }: SelectionSetNode, type: GraphQLNamedType): number {
    let cost = 0;
    for (const selection of selections) {
      if (selection.kind === Kind.FIELD) cost += fieldCost(selection, type);
      else if (selection.kind === Kind.INLINE_FRAGMENT) cost += selectionsCost(selection.selectionSet, type);
      else cost += fragmentCost(selection.name.value, type);
    }
    return cost;
  }

  const root = schema.getRootType(operation.operation);
  const cost = root ? selectionsCost(operation.selectionSet, root) : 0;
  if (!varies) fixedCosts.set(operation, cost);
  return cost;
}
