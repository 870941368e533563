import type { VNode } from "preact";
import { ActionButton } from "../../actions.js";
import { linkTo } from "../../address.js";
import { useQuery } from "../../api.js";
import { graphql, type ResultOf } from "../../graphql.js";
import { EffectView } from "../../parts/effect.js";
import { ReasonField } from "../../parts/fields.js";
import { Card, Empty, Facts, Note, Warnings } from "../../parts/layout.js";
import { Loaded } from "../../parts/loaded.js";
import { EFFECT, type ViewProps } from "../../shapes.js";
import { inNewYork } from "../../words.js";
import { OperationsHead } from "./frame.js";

const QUERY = graphql(
  `{ pending {
  id proposedBy proposedAt reason needsEndorsement summary effect { ...Effect } warnings changed refusal deadline token
} }`,
  [EFFECT],
);

type Pending = ResultOf<typeof QUERY>["pending"][number];

function Proposal({ proposal, operator }: { proposal: Pending; operator: string | null }): VNode {
  const { id, proposedBy, proposedAt, reason, summary, effect, warnings, changed, refusal, deadline, token } = proposal;
  const isOwn = proposedBy === operator;
  const tools = (
    <>
      {!refusal && !isOwn && (
        <ActionButton label="Confirm" of={`proposal ${id}`} mutation="confirmProposal" about={{ id, expect: token }}>
          <p class="wide">
            “{summary}”, proposed by {proposedBy}.
          </p>
        </ActionButton>
      )}
      <ActionButton label="Reject" of={`proposal ${id}`} mutation="rejectProposal" about={{ id }}>
        <ReasonField />
      </ActionButton>
    </>
  );
  return (
    <Card title={`Proposal ${id}`} tools={tools}>
      {refusal && (
        <Note tone="warn" title="It can no longer take effect.">
          {refusal}
        </Note>
      )}
      {changed && !refusal && <Note tone="warn">Its effect is no longer the one that its author saw.</Note>}
      {proposal.needsEndorsement && (
        <Note>It came as an upload, which names nobody, so two people must confirm it in turn.</Note>
      )}
      {isOwn && !refusal && <Note>It is your own, so someone else must confirm it.</Note>}
      <Warnings of={warnings} />
      <div class="columns even">
        <Facts
          of={[
            ["What", summary],
            ["Reason", reason],
            ["By", proposedBy],
            ["Proposed", inNewYork(proposedAt)],
            ["Deadline", deadline && inNewYork(deadline)],
          ]}
        />
        <div class="stack tight">{!refusal && <EffectView effect={effect} />}</div>
      </div>
    </Card>
  );
}

export function Proposals({ record: { operator, secondPerson } }: ViewProps): VNode {
  return (
    <>
      <OperationsHead view="Proposals" title="Proposals" />
      <p class="muted">
        Each is shown with what confirming it now would do.{" "}
        {operator && (
          <>
            This server acts as <strong>{operator}</strong>, whoever uses it. A second person runs their own, or{" "}
            <code>penny confirm</code>.
          </>
        )}
      </p>
      <Loaded answer={useQuery(QUERY, {})}>
        {({ pending }) =>
          pending.length > 0 ? (
            pending.map((proposal) => <Proposal key={proposal.id} proposal={proposal} operator={operator} />)
          ) : (
            <Empty>
              No proposal is open.{" "}
              {!secondPerson && (
                <>
                  Actions take effect at once, unless <a href={linkTo("/operations/policy")}>the policy</a> requires a
                  second person.
                </>
              )}
            </Empty>
          )
        }
      </Loaded>
    </>
  );
}
