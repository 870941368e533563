// NYSE Arca Rule 6.72A-O(e); Nasdaq MRX Options 3, Section 3, Supplementary Material .01(e): Corporate Actions.
// If an action involves a member, the other classes join with no volume or price test, and stay for a full year.
// "All adjusted and unadjusted series" are included because a root has its class's ladder: see classes/roots.ts.
import type { ClassId } from "../classes/renames.js";

interface Involvement {
  classes: readonly ClassId[];
}

/**
 * The classes that join because an action "involves one or more option classes in the Penny Program".
 * Membership spreads along a chain of same-day actions. Each joining class is given with the action that names it.
 */
export function classesJoining<Action extends Involvement>(
  actions: readonly Action[],
  isMember: (id: ClassId) => boolean,
): Map<ClassId, Action> {
  const joining = new Map<ClassId, Action>();
  // A Set's iterator also visits what is added on the way, which walks each chain of actions to its end.
  const reached = new Set(actions.flatMap((action) => action.classes).filter(isMember));
  for (const id of reached) {
    for (const action of actions.filter(({ classes }) => classes.includes(id))) {
      for (const other of action.classes.filter((candidate) => !reached.has(candidate))) {
        reached.add(other);
        joining.set(other, action);
      }
    }
  }
  return joining;
}
