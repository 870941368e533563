// Finds the small faults that can be put into one TypeScript file.
import { parseAst } from "vitest/node";

export interface Mutant {
  file: string;
  start: number;
  end: number;
  replacement: string;
}

// biome-ignore lint/suspicious/noExplicitAny: the walk is over every kind of ESTree node.
type Node = { type: string; start: number; end: number } & Record<string, any>;

const OPERATORS: Readonly<Record<string, string[]>> = {
  "<": ["<=", ">="],
  "<=": ["<", ">"],
  ">": [">=", "<="],
  ">=": [">", "<"],
  "===": ["!=="],
  "!==": ["==="],
  "+": ["-"],
  "-": ["+"],
  "*": ["/"],
  "/": ["*"],
  "&&": ["||"],
  "||": ["&&"],
};

const OPPOSITE_METHODS = new Map(
  [
    ["some", "every"],
    ["find", "findLast"],
    ["indexOf", "lastIndexOf"],
    ["min", "max"],
  ].flatMap((pair) => [pair, pair.toReversed()] as [string, string][]),
);
const DROPPED_METHODS = new Set(["filter", "slice", "sort", "toSorted", "toReversed"]);

/** Keys that lead to types, names and module paths, none of which is behaviour. */
const NOT_CODE = new Set(["typeAnnotation", "typeArguments", "typeParameters", "returnType", "source", "key"]);

/** What may stand in this node's place. */
function replacementsOf(node: Node, text: (node: Node) => string): string[] {
  const swapped = (): string[] =>
    (OPERATORS[node.operator] ?? []).map((operator) => `((${text(node.left)}) ${operator} (${text(node.right)}))`);
  switch (node.type) {
    case "BinaryExpression":
      return swapped();
    case "LogicalExpression":
      return [...swapped(), `(${text(node.left)})`, `(${text(node.right)})`];
    case "UnaryExpression":
      return [`(${text(node.argument)})`];
    case "Literal":
      if (typeof node.value === "boolean") return [`${!node.value}`];
      if (typeof node.value === "number") return [`${node.value + 1}`];
      return typeof node.value === "string" ? [node.value ? '""' : '"mutant"'] : [];
    case "TemplateLiteral":
      return ['""'];
    case "ArrayExpression":
      return node.elements.length ? ["[]"] : [];
    case "ExpressionStatement":
    case "ContinueStatement":
    case "BreakStatement":
      return [";"];
    case "CallExpression": {
      const { object, property, optional } = node.callee;
      if (DROPPED_METHODS.has(property?.name)) return [text(object)];
      const opposite = OPPOSITE_METHODS.get(property?.name);
      return opposite ? [`${text(object)}${optional ? "?." : "."}${opposite}(${node.arguments.map(text)})`] : [];
    }
    default:
      return [];
  }
}

export function mutantsOf(file: string, source: string): Mutant[] {
  const text = ({ start, end }: Node): string => source.slice(start, end);
  const within = (node: Node, isCondition: boolean): Mutant[] => [
    ...[...(isCondition ? ["true", "false"] : []), ...replacementsOf(node, text)].map((replacement) => ({
      file,
      start: node.start,
      end: node.end,
      replacement,
    })),
    ...Object.entries(node)
      .filter(([key]) => !NOT_CODE.has(key))
      .flatMap(([key, children]) =>
        [children]
          .flat()
          .flatMap((child) => (child?.type ? within(child, key === "test" && !!node.consequent?.type) : [])),
      ),
  ];
  return within(parseAst(source, { lang: "ts" }) as unknown as Node, false);
}
