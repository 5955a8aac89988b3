/** Counts the commands of a replay that had no effect, and says which they were. */
import { AnatomyError } from '../../base/error.js';
import { formatCount, plural } from '../../base/figures.js';
import { printable } from '../../base/text.js';

export interface Rejection {
  /** Such as `seed.redis, line 12`. */
  readonly place: string;
  /** The command or row, shortened. */
  readonly command: string;
  /** The same without any value, for a warning: warnings are saved in reports. */
  readonly subject: string;
  readonly reason: string;
}

const SHOWN_REJECTIONS = 10;
/** One mistake that is made a million times must leave room to show the others. */
const SHOWN_FOR_ONE_REASON = 5;
const MOST_UNIMPLEMENTED_NAMES = 100;
const OTHER_NAMES = '(other)';

export class Tally {
  commands = 0;
  /** Of datasets. */
  rows = 0;
  rejected = 0;
  /** The first few. */
  readonly rejections: Rejection[] = [];
  private readonly unimplemented = new Map<string, { count: number; readonly place: string }>();

  constructor(private readonly strict: boolean) {}

  /** `describe` is called only for a rejection that is shown. */
  reject(reason: string, describe: () => Omit<Rejection, 'reason'>): void {
    this.rejected++;
    if (this.strict) {
      const { place, command } = describe();
      throw new AnatomyError(`${sentenceOf({ place, subject: command, reason })} (--strict)`);
    }
    const { rejections } = this;
    if (rejections.length === SHOWN_REJECTIONS) return;
    if (rejections.filter((earlier) => earlier.reason === reason).length === SHOWN_FOR_ONE_REASON) return;
    rejections.push({ ...describe(), reason });
  }

  miss(command: string, place: () => string): void {
    if (this.strict) throw new AnatomyError(`${place()}: ${printable(command)} is not implemented. (--strict)`);
    const { unimplemented } = this;
    const name = unimplemented.has(command) || unimplemented.size < MOST_UNIMPLEMENTED_NAMES ? command : OTHER_NAMES;
    const entry = unimplemented.get(name) ?? { count: 0, place: place() };
    entry.count++;
    unimplemented.set(name, entry);
  }

  get incomplete(): { command: string; count: number }[] {
    return [...this.unimplemented].map(([command, { count }]) => ({ command: printable(command), count }));
  }

  warnings(): string[] {
    const warnings = this.rejections.map(sentenceOf);
    if (this.rejected > 0) {
      const shown = this.rejected > warnings.length ? `; ${formatCount(warnings.length)} are shown` : '';
      const all = this.rows > 0 ? plural(this.rows, 'row') : plural(this.commands, 'command');
      const count = `${formatCount(this.rejected)} of ${all}`;
      warnings.push(`${count} ${this.rejected === 1 ? 'was' : 'were'} rejected${shown}. --strict makes that an error.`);
    }
    for (const [command, { count, place }] of this.unimplemented) {
      const where = count === 1 ? place : `${plural(count, 'call')}, the first at ${place}`;
      warnings.push(`Incomplete: ${printable(command)} is not implemented, so what it writes is missing (${where}).`);
    }
    return warnings;
  }
}

function sentenceOf({ place, subject, reason }: Omit<Rejection, 'command'>): string {
  return `${place}: ${subject} was rejected: ${reason}`;
}
