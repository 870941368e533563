import type { Day } from "../calendar/dates.js";
import type { ClassId } from "../classes/renames.js";
import type { Delisting } from "../paragraphs/f-delisted.js";
import { updatedDelisting } from "../paragraphs/f-delisted.js";

/** Which classes paragraph (f) governs, kept up as the facts are applied. */
export class Delistings {
  readonly standing = new Map<ClassId, Delisting>();
  readonly #ended: (Delisting & { classId: ClassId; until: Day })[] = [];

  record(id: ClassId, delisting: Delisting): void {
    this.standing.set(id, updatedDelisting(this.standing.get(id), delisting));
  }

  end(id: ClassId, day: Day): void {
    const delisting = this.standing.get(id);
    if (delisting) this.#ended.push({ ...delisting, classId: id, until: day });
    this.standing.delete(id);
  }

  /** A list outranks a delisting whose series had all expired before it: the symbol is trading again. */
  overrule(isListed: (id: ClassId) => boolean, day: Day): void {
    for (const [id, { lastExpiration }] of this.standing) {
      if (lastExpiration && lastExpiration < day && isListed(id)) this.end(id, day);
    }
  }

  /** The delisting in force on that day, with its last expiration as finally known. */
  on(id: ClassId, day: Day): Delisting | null {
    const delisting = this.#ended.find(({ classId, until }) => classId === id && day < until) ?? this.standing.get(id);
    return delisting && delisting.day <= day ? delisting : null;
  }
}
