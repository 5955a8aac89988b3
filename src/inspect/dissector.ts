/**
 * The meter that `inspect` sizes a key with. It has the first allocations of each kind written out field by field, and
 * only counts the others, so its memory does not grow with the key.
 */
import { formatCount } from '../base/figures.js';
import type { Runtime } from '../engine/runtime.js';
import type { StoredKey } from '../engine/stored-key.js';
import { HashValue } from '../engine/values/hash.js';
import { TableFields } from '../engine/values/hash-table.js';
import { Meter } from '../memory/meter.js';
import { type Structs, structsOf } from '../target/structs.js';
import { type Allowance, type Depth, FieldWriter } from './field-writer.js';
import type { Format, Formats } from './formats/format.js';
import { FIELD_TTL_FORMATS, KEY_FORMATS, VALUE_FORMATS } from './formats/index.js';
import type { Allocation, Branch } from './inspection.js';
import { unknown } from './members.js';

class Sum {
  count = 0;
  requested = 0;
  allocated = 0;

  add(count: number, requested: number, allocated: number): void {
    this.count += count;
    this.requested += count * requested;
    this.allocated += count * allocated;
  }

  /** An expected number of allocations need not be whole. */
  rounded(): Pick<Branch, 'count' | 'requested' | 'allocated'> {
    return {
      count: Math.ceil(this.count),
      requested: Math.round(this.requested),
      allocated: Math.round(this.allocated),
    };
  }
}

interface Kind {
  readonly name: string;
  readonly format: Format;
  readonly all: Sum;
  readonly folded: Sum;
  shown: number;
}

/** The allocations of the key itself, of its value, or of the index of its fields' TTLs. Each has its own names. */
interface Scope {
  readonly formats: Formats;
  readonly kinds: Map<string, Kind>;
}

const UNDESCRIBED: Format = {
  write: (out) => out.rest('undescribed', unknown('state', 'no layout is known for this')),
};

export class Dissector extends Meter {
  private readonly shown: Allocation[] = [];
  private readonly structs: Structs;
  private readonly own: Scope = { formats: KEY_FORMATS, kinds: new Map() };
  private readonly value: Scope = { formats: VALUE_FORMATS, kinds: new Map() };
  private readonly ttls: Scope = { formats: FIELD_TTL_FORMATS, kinds: new Map() };
  private readonly ttlIndex: unknown;
  private previousSubject: unknown = null;
  private turn = 0;

  constructor(
    private readonly runtime: Runtime,
    private readonly key: string,
    private readonly stored: StoredKey,
    private readonly depth: Depth,
    private readonly allowance: Allowance,
  ) {
    super(runtime.target);
    this.structs = structsOf(runtime.profile);
    const { value } = stored;
    this.ttlIndex = value instanceof HashValue && value.fields instanceof TableFields && value.fields.deadlines?.index;
    stored.measure(this, key);
  }

  override allocate(name: string, requested: number, payload: number, spare: number, count: number): number {
    const allocated = super.allocate(name, requested, payload, spare, count);
    if (count === 0 || allocated === 0) return allocated;
    this.turn = this.subject === this.previousSubject ? this.turn + 1 : 0;
    this.previousSubject = this.subject;
    const kind = this.kindOf(name);
    kind.all.add(count, requested, allocated);
    let left = count;
    if (this.hasRoomFor(kind)) {
      const subjects = kind.format.each?.(this.subject, this.runtime)[Symbol.iterator]();
      for (; left >= 1 && this.hasRoomFor(kind); left--) {
        this.show(kind, requested, allocated, subjects ? subjects.next().value : this.subject);
      }
    }
    kind.folded.add(left, requested, allocated);
    return allocated;
  }

  /** Those that are written out, and then one for the folded ones of each kind. */
  allocations(): Allocation[] {
    const kinds = [this.own, this.value, this.ttls].flatMap((scope) => [...scope.kinds.values()]);
    const folded = kinds.map(({ name, folded }) => {
      const { count, requested, allocated } = folded.rounded();
      const out = this.writer(requested, allocated);
      out.fold(`${formatCount(count)} more`, requested);
      return { name, requested, allocated, count, fields: out.close() };
    });
    return [...this.shown, ...folded.filter(({ requested }) => requested > 0)];
  }

  tree(): Branch[] {
    const parents = new Map<Kind, Kind | undefined>();
    const firstOf = ({ kinds }: Scope, names: readonly string[] = []): Kind | undefined =>
      names
        .map((name) => kinds.get(name))
        .find((kind) => kind && !(kind.format.forSome && kind.all.count < this.stored.value.length));
    const roots: [Scope, Kind | undefined][] = [
      [this.own, undefined],
      [this.value, firstOf(this.own, ['kvobj', 'robj'])],
      [this.ttls, firstOf(this.value, ['dict', 'hashtable'])],
    ];
    for (const [scope, root] of roots) {
      for (const kind of scope.kinds.values()) parents.set(kind, firstOf(scope, kind.format.under) ?? root);
    }
    const below = (parent: Kind | undefined): Branch[] =>
      [...parents.keys()]
        .filter((kind) => parents.get(kind) === parent)
        .map((kind) => ({ name: kind.name, ...kind.all.rounded(), children: below(kind) }));
    return below(undefined);
  }

  private kindOf(name: string): Kind {
    const { subject } = this;
    const { formats, kinds } = subject === this.stored ? this.own : subject === this.ttlIndex ? this.ttls : this.value;
    let kind = kinds.get(name);
    if (kind === undefined) {
      const format = formats[name] ?? UNDESCRIBED;
      const title = typeof format.title === 'function' ? format.title(this.profile) : format.title;
      kind = { name: title ?? name, format, all: new Sum(), folded: new Sum(), shown: 0 };
      kinds.set(name, kind);
    }
    return kind;
  }

  private hasRoomFor({ shown }: Kind): boolean {
    return shown === 0 || (shown < this.depth.allocations && this.allowance.fields > 0 && this.allowance.bytes > 0);
  }

  private writer(requested: number, allocated: number): FieldWriter {
    return new FieldWriter(requested, allocated, this.structs, this.depth, this.allowance);
  }

  private show(kind: Kind, requested: number, allocated: number, subject: unknown): void {
    const { runtime, key, stored, turn } = this;
    const part = { runtime, profile: this.profile, key, stored, subject, turn, index: kind.shown++ };
    let out = this.writer(requested, allocated);
    kind.format.write(out, part);
    // A layout that does not fit would put every field in a wrong place, which is worse than naming none.
    if (out.offset < requested || out.offset > allocated) {
      out = this.writer(requested, allocated);
      UNDESCRIBED.write(out, part);
    }
    const of = kind.format.of?.(part);
    this.shown.push({ name: kind.name, ...(of && { of }), requested, allocated, fields: out.close() });
  }
}
