// Most of the schema shows the core's plain objects as they are. These declare such types one line a field, and
// the compiler checks each field's type and nullability against the object.
import type { EnumRef, ObjectRef } from "@pothos/core";
import type { Day, Month } from "../core/rules/calendar/dates.js";
import { builder, type SchemaTypes } from "./builder.js";

/** Exists only for the compiler: the values that a type can show. */
interface Showing<Value> {
  readonly shows: (value: Value) => void;
}

type TypeFor<Value> = [Value] extends [boolean]
  ? "Boolean"
  : [Value] extends [number]
    ? "Int" | "Contracts"
    : [Value] extends [Day]
      ? "Date"
      : [Value] extends [Month]
        ? "Month"
        : [Value] extends [string]
          ? "String" | "ID" | "Price" | "DateTime" | Showing<Value>
          : [Value] extends [readonly (infer Item)[]]
            ? [TypeFor<Item>]
            : Showing<Value>;

/** A field's type, its description and, for a long list, about how many items it has. */
type Field<Value> = readonly [
  type: [Value] extends [NonNullable<Value>] ? TypeFor<Value> : { orNull: TypeFor<NonNullable<Value>> },
  description: string,
  items?: number,
];

export type Fields<Source> = { [Key in keyof Source]?: Field<Source[Key]> };
export type Shape<Source> = ObjectRef<SchemaTypes, Source> & Showing<Source>;
export type Choice<Value> = EnumRef<SchemaTypes, Value> & Showing<Value>;

export const orNull = <const Type>(type: Type): { orNull: Type extends readonly [infer Item] ? [Item] : Type } =>
  ({ orNull: type }) as never;

/** An object type whose fields are properties of `Source`. Add computed ones with `builder.objectFields`. */
export function shape<Source extends object>(
  name: string,
  description: string,
  fields: NoInfer<Fields<Source>>,
): Shape<Source> {
  const declared = Object.entries(fields) as [string, [string | object, string, number?]][];
  return builder.objectRef<Record<string, string>>(name).implement({
    description,
    fields: (t) =>
      Object.fromEntries(
        declared.map(([key, [given, text, items]]) => {
          const nullable = typeof given === "object" && "orNull" in given;
          const type = (nullable ? given.orNull : given) as "String";
          return [key, t.expose(key, { type, nullable, description: text, extensions: { items } })];
        }),
      ),
  }) as unknown as Shape<Source>;
}

/** An enum of the core's words, in GraphQL's spelling: `annual-review` is `ANNUAL_REVIEW`. */
export function choice<Value extends string>(
  name: string,
  description: string,
  meanings: NoInfer<Readonly<Record<Value, string>>>,
): Choice<Value> {
  const values = Object.entries<string>(meanings).map(([value, text]) => [
    value.toUpperCase().replaceAll("-", "_"),
    { value, description: text },
  ]);
  return builder.enumType(name, { description, values: Object.fromEntries(values) }) as unknown as Choice<Value>;
}
