import type { ComponentChildren, VNode } from "preact";
import type { Variables } from "./api.js";
import { type Done, MUTATIONS, type Mutation, mutate } from "./mutations.js";
import { EntryLink } from "./parts/cells.js";
import { DialogButton } from "./parts/dialog.js";
import { EffectView, StaleNote } from "./parts/effect.js";
import { ReasonField, valuesOf } from "./parts/fields.js";
import { Prose, Warnings } from "./parts/layout.js";
import { type Outcome, PreviewedForm } from "./parts/previewed-form.js";

export function outcomeOf({ result, newlyStale }: Done, more?: ComponentChildren): Outcome {
  const { entry, pending, dryRun, summary, warnings, effect } = result;
  return {
    changes: entry !== null,
    proposes: pending !== null,
    view: (
      <>
        <p>
          <Prose text={dryRun && entry !== null ? `The entry would read: “${summary}”` : summary} />{" "}
          {entry !== null && !dryRun && <EntryLink entry={entry} />}
        </p>
        <Warnings of={warnings} />
        <StaleNote title="This makes stale:" stale={newlyStale} />
        {entry !== null && <EffectView effect={effect} />}
        {more}
      </>
    ),
  };
}

interface ActionProps {
  mutation: Mutation;
  /** Arguments that the form does not ask for. A form that has them is about one thing, and is used once. */
  about?: Variables;
  confirm: string;
  children: ComponentChildren;
}

export function ActionForm({ mutation, about, confirm, children }: ActionProps): VNode {
  const perform = async (form: FormData, dryRun: boolean): Promise<Outcome> =>
    outcomeOf(await mutate(MUTATIONS[mutation], { ...valuesOf(form), ...about, dryRun }));
  return (
    <PreviewedForm confirm={confirm} perform={perform} once={about !== undefined}>
      {children}
    </PreviewedForm>
  );
}

/** A button in a row, which opens its action's form in a dialog. */
export function ActionButton({
  label,
  of,
  ...form
}: Omit<ActionProps, "confirm"> & { label: string; of: string }): VNode {
  const title = `${label} ${of}`;
  return <DialogButton label={label} title={title} content={<ActionForm confirm={title} {...form} />} />;
}

export function WithdrawButton({ id, summary }: { id: string; summary: string }): VNode {
  return (
    <ActionButton label="Withdraw" of={`#${id}`} mutation="withdraw" about={{ id }}>
      <p class="wide">“{summary}” will stop counting. Its entry stays in the audit trail.</p>
      <ReasonField />
    </ActionButton>
  );
}
