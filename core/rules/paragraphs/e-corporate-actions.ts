import type { ClassId } from "../classes/renames.js";

export interface Involvement {
  classes: readonly ClassId[];
}

/**
 * 6.72A-O(e): if an action involves a member, the other classes join, with no volume or price test.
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
