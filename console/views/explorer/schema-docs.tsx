import {
  buildClientSchema,
  type GraphQLArgument,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
  getIntrospectionQuery,
  getNamedType,
  type IntrospectionQuery,
  isEnumType,
} from "graphql";
import type { VNode } from "preact";
import { setParameters, useParameter } from "../../address.js";
import { askText, useAnswer } from "../../api.js";
import { Choice } from "../../parts/fields.js";
import { Card, Empty } from "../../parts/layout.js";
import { Loaded } from "../../parts/loaded.js";

interface Item {
  name: string;
  description?: string | null;
  type?: GraphQLType;
  args?: readonly (GraphQLArgument | GraphQLInputField)[];
}

function TypeLink({ type }: { type: GraphQLType }): VNode {
  const url = new URL(location.href);
  url.searchParams.set("type", getNamedType(type).name);
  return <a href={url.pathname + url.search}>{String(type)}</a>;
}

const Described = ({ text }: { text?: string | null }): VNode => (
  <>{text?.split("`").map((piece, at) => (at % 2 ? <code key={at}>{piece}</code> : piece))}</>
);

function Signature({ name, type }: Item): VNode {
  return (
    <code>
      <strong>{name}</strong>
      {type && (
        <>
          : <TypeLink type={type} />
        </>
      )}
    </code>
  );
}

function itemsOf(type: GraphQLNamedType): readonly Item[] {
  if (isEnumType(type)) return type.getValues();
  return "getFields" in type ? Object.values(type.getFields()) : [];
}

function TypeDocs({ schema }: { schema: GraphQLSchema }): VNode {
  const name = useParameter("type") || "Query";
  const type = schema.getType(name);
  const names = Object.keys(schema.getTypeMap()).filter((each) => !each.startsWith("__"));
  const options = Object.fromEntries(["Query", "Mutation", ...names.sort()].map((each) => [each, each]));
  return (
    <>
      <Choice
        label="Type"
        name="type"
        options={options}
        value={name}
        onChoose={(chosen) => setParameters({ type: chosen }, "push")}
      />
      {type ? (
        <p hidden={!type.description}>
          <Described text={type.description} />
        </p>
      ) : (
        <Empty>Choose one of the schema's types.</Empty>
      )}
      <ul class="items schema" key={name}>
        {(type ? itemsOf(type) : []).map((item) => (
          <li key={item.name}>
            <Signature {...item} />
            {item.description && (
              <p class="muted">
                <Described text={item.description} />
              </p>
            )}
            {item.args?.length ? (
              <details>
                <summary class="small">({item.args.map((argument) => argument.name).join(", ")})</summary>
                <ul>
                  {item.args.map((argument) => (
                    <li key={argument.name}>
                      <Signature {...argument} />{" "}
                      <span class="muted small">
                        <Described text={argument.description} />
                      </span>
                    </li>
                  ))}
                </ul>
              </details>
            ) : null}
          </li>
        ))}
      </ul>
    </>
  );
}

export function SchemaDocs(): VNode {
  const answer = useAnswer("schema", async (signal) =>
    buildClientSchema(await askText<IntrospectionQuery>(getIntrospectionQuery(), {}, signal)),
  );
  return (
    <Card title="Schema">
      <Loaded answer={answer}>{(schema) => <TypeDocs schema={schema} />}</Loaded>
    </Card>
  );
}
