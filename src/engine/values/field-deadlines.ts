/** The TTLs of an expanded hash: the server's index, for what it costs, and our own, to find the fields that are due. */
import { type ExpiryIndex, NEVER, newExpiryIndex } from '../../memory/field-expiry.js';
import { TimeMap } from '../../memory/time-map.js';
import type { Profile } from '../../target/profile.js';

export interface Deadline {
  expiresAt: number;
  /** What the server's index knows the field by. */
  ticket: number;
}

export class FieldDeadlines {
  readonly index: ExpiryIndex;
  private readonly due = new TimeMap<string | Set<string>>();

  constructor(profile: Profile) {
    this.index = newExpiryIndex(profile);
  }

  get earliest(): number {
    return this.due.earliest ?? NEVER;
  }

  /** The fields that expire first. */
  soonest(): string[] {
    const fields = this.due.get(this.earliest) ?? [];
    return typeof fields === 'string' ? [fields] : [...fields];
  }

  /** Gives `field` another time. Either time may be `NEVER`. */
  change(field: string, deadline: Deadline, to: number): void {
    const { expiresAt: from, ticket } = deadline;
    deadline.expiresAt = to;
    if (from !== NEVER) this.forget(field, from);
    if (to !== NEVER) {
      this.remember(field, to);
      deadline.ticket = from === NEVER ? this.index.add(to) : this.index.move(from, to, ticket);
    } else if (from !== NEVER) this.index.remove(from, ticket);
  }

  private remember(field: string, time: number): void {
    const others = this.due.get(time);
    if (others instanceof Set) others.add(field);
    else this.due.set(time, others === undefined ? field : new Set([others, field]));
  }

  private forget(field: string, time: number): void {
    const fields = this.due.get(time);
    if (fields instanceof Set && fields.size > 1) fields.delete(field);
    else this.due.delete(time);
  }
}
