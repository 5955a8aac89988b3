/** Reads a hash, a set or a sorted set in steps, with the TTLs of a hash's fields where there may be any. */
import { RdbType } from '../../rdb/format.js';
import { VALKEY_NO_TTL } from '../../rdb/values/field-times.js';
import type { RdbWriter } from '../../rdb/writer.js';
import { type Excerpt, type Notebook, plainExcerpt } from './excerpt.js';
import { ask, type Inquiry, Interruption } from './inquiry.js';
import { RecentKeys } from './recent-keys.js';
import type { Pace } from './walk.js';
import { type Answer, encode } from './wire.js';
import { ELEMENT_WORK } from './work-limits.js';

const SCANS = {
  hash: { command: 'HSCAN', rdbType: RdbType.HASH, width: 2 },
  set: { command: 'SSCAN', rdbType: RdbType.SET, width: 1 },
  zset: { command: 'ZSCAN', rdbType: RdbType.ZSET_2, width: 2 },
} as const;
export type TableType = keyof typeof SCANS;

/** A member, with its value or score. */
type Element = readonly [string, string];

const REDIS_NO_TTL = 0;

function writeElement(writer: RdbWriter, type: TableType, [member, other]: Element): void {
  writer.string(member);
  if (type === 'hash') writer.string(other);
  else if (type === 'zset') writer.binaryDouble(Number(other.replace('inf', 'Infinity')));
}

/** A hash's fields a second time, with their TTLs. Whether it has any is known only at the end of the walk. */
class TimedFields {
  readonly pages: Buffer[] = [];
  readonly rdbType: number;
  found = false;

  constructor(private readonly notebook: Notebook) {
    const isValkey = notebook.writer.profile.fieldExpiry === 'vset';
    // Of Redis's two forms, the earlier one needs no look ahead for the earliest time.
    this.rdbType = isValkey ? RdbType.VALKEY_HASH_TTL : RdbType.HASH_TTL_PRE_GA;
  }

  *add(key: string, fields: readonly Element[]): Inquiry<void> {
    const command = encode('HPEXPIRETIME', key, 'FIELDS', fields.length, ...fields.map(([field]) => field));
    const [answer] = yield { commands: [command], work: fields.length * ELEMENT_WORK };
    const times: Answer[] = Array.isArray(answer) ? answer : [];
    const page = this.notebook.bytesOf((writer) => {
      for (const [at, field] of fields.entries()) {
        const time = Number(times[at]) > 0 ? Number(times[at]) : null;
        this.found ||= time !== null;
        if (this.rdbType === RdbType.HASH_TTL_PRE_GA) writer.length(time ?? REDIS_NO_TTL);
        writeElement(writer, 'hash', field);
        if (this.rdbType === RdbType.VALKEY_HASH_TTL) writer.int64(time ?? VALKEY_NO_TTL);
      }
    });
    this.pages.push(page);
  }
}

export function* walkTable(
  notebook: Notebook,
  key: string,
  type: TableType,
  pace: Pace,
  hasFieldTtls: boolean,
): Inquiry<Excerpt> {
  const { command, rdbType, width } = SCANS[type];
  const seen = new RecentKeys(pace.length);
  const timed = type === 'hash' && hasFieldTtls ? new TimedFields(notebook) : null;
  const pages: Buffer[] = [];
  let cursor = '0';
  do {
    const [next, words] = (yield* ask(pace.work, command, key, cursor, 'COUNT', pace.step)) as [string, string[]];
    const fresh: Element[] = [];
    for (let at = 0; at < words.length; at += width) if (seen.add(words[at])) fresh.push([words[at], words[at + 1]]);
    const page = notebook.bytesOf((writer) => {
      for (const element of fresh) writeElement(writer, type, element);
    });
    pages.push(page);
    pace.add(fresh.length, page.length);
    if (timed && fresh.length > 0) yield* timed.add(key, fresh);
    cursor = next;
  } while (cursor !== '0' && !pace.spent);
  if (pace.read === 0) throw new Interruption('vanished');
  // A key that is written to meanwhile ends at another length than it began with.
  const length = cursor === '0' ? pace.read : Math.max(pace.length, pace.read);
  const form = timed?.found ? timed : { rdbType, pages };
  return plainExcerpt(notebook, form.rdbType, form.pages, pace.read, length);
}
