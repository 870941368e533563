import { PennyError, quoted } from "../core/rules/errors.js";
import type { Maybe } from "./context.js";
import { API_LIMITS } from "./limits.js";
import { type Fields, orNull, type Shape, shape } from "./shapes.js";

interface PageInfo {
  hasNextPage: boolean;
  hasPreviousPage: boolean;
  startCursor: string | null;
  endCursor: string | null;
}

interface Edge<Node> {
  cursor: string;
  node: Node;
}

interface Connection<Node> {
  nodes: Node[];
  edges: Edge<Node>[];
  pageInfo: PageInfo;
  totalCount: number;
}

interface PageArgs {
  first?: Maybe<number>;
  after?: Maybe<string>;
}

export const FIRST = {
  type: "Int",
  description: `How many to give, up to ${API_LIMITS.page}. The default is ${API_LIMITS.defaultPage}.`,
} as const;
export const AFTER = { type: "String", description: "The cursor after which to go on." } as const;

export function pageSize({ first }: PageArgs): number {
  const size = first ?? API_LIMITS.defaultPage;
  if (size < 0) throw new PennyError("BAD_INPUT", "first cannot be negative.");
  if (size <= API_LIMITS.page) return size;
  throw new PennyError("LIMIT_EXCEEDED", `A page has at most ${API_LIMITS.page} items. Go on with after.`);
}

/** A cursor names its list and the item's key, not an offset, so it stays right when the list changes. */
export const cursorOf = (list: string, key: string): string => Buffer.from(`${list}:${key}`).toString("base64url");

export function keyOfCursor(list: string, cursor: string): string {
  const key = Buffer.from(cursor, "base64url")
    .toString()
    .slice(list.length + 1);
  if (key && cursorOf(list, key) === cursor) return key;
  throw new PennyError("BAD_INPUT", `${quoted(cursor)} is not a cursor of this list.`);
}

export interface Ordering<Node> {
  list: string;
  keyOf(node: Node): string;
  /** Whether the node comes after the one with this key. */
  follows(node: Node, key: string): boolean;
}

export const newestFirst = (list: string): Ordering<{ position: number }> => ({
  list,
  keyOf: ({ position }) => `${position}`,
  follows: ({ position }, key) => position < Number(key),
});

export function pageOf<Node>(all: readonly Node[], args: PageArgs, order: Ordering<NoInfer<Node>>): Connection<Node> {
  const key = typeof args.after === "string" ? keyOfCursor(order.list, args.after) : null;
  const rest = key === null ? all : all.filter((node) => order.follows(node, key));
  const nodes = rest.slice(0, pageSize(args));
  const edges = nodes.map((node) => ({ node, cursor: cursorOf(order.list, order.keyOf(node)) }));
  const pageInfo = {
    hasNextPage: nodes.length < rest.length,
    hasPreviousPage: rest.length < all.length,
    startCursor: edges[0]?.cursor ?? null,
    endCursor: edges.at(-1)?.cursor ?? null,
  };
  return { nodes, edges, pageInfo, totalCount: all.length };
}

const PageInfoType = shape<PageInfo>("PageInfo", "Where a page lies in its list.", {
  hasNextPage: ["Boolean", "Whether more items follow."],
  hasPreviousPage: ["Boolean", "Whether items come before."],
  startCursor: [orNull("String"), "The first item's cursor. Null on an empty page."],
  endCursor: [orNull("String"), "Pass this as `after` for the next page. Null on an empty page."],
});

export function connectionOf<Node extends object>(node: Shape<Node>): Shape<Connection<Node>> {
  const edge = shape<Edge<Node>>(`${node.name}Edge`, "An item with its cursor.", {
    cursor: ["String", "Pass this as `after` to go on from this item."],
    node: [node, "The item."],
  } as unknown as Fields<Edge<Node>>);
  // The field that returns the page counts its items, so these lists count as one.
  return shape<Connection<Node>>(`${node.name}Connection`, "One page of a list.", {
    nodes: [[node], "The page's items.", 1],
    edges: [[edge], "The page's items, each with its cursor.", 1],
    pageInfo: [PageInfoType, "Where the page lies in the list."],
    totalCount: ["Int", "How many items match, on all pages."],
  } as unknown as Fields<Connection<Node>>);
}
