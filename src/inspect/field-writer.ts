/** A format writes an allocation field by field, from its first byte on. The writer keeps the offsets and folds. */
import { isUtf8 } from 'node:buffer';
import { formatCount } from '../base/figures.js';
import { textOf } from '../base/text.js';
import type { DeclaredMember, Structs } from '../target/structs.js';
import type { StructName } from '../target/traits/structs.js';
import type { Field } from './inspection.js';
import { type Member, unknown } from './members.js';

/** How much is shown before the rest is folded. */
export interface Depth {
  /** Of each kind. */
  readonly allocations: number;
  /** The entries, buckets or members of one allocation. */
  readonly items: number;
  /** Of one string. */
  readonly bytes: number;
}

/** What is left to show, over all allocations of a key. */
export interface Allowance {
  fields: number;
  bytes: number;
}

/** A member that is null is left out. */
export type Members = Readonly<Record<string, Member | null>>;

/** So much of a string is shown whatever the allowance. */
const FEWEST_BYTES = 16;
const LONGEST_CHARACTER = 4;
const PADDING = unknown('unused', 'aligns what follows');

function hexOf(raw: bigint, length: number): string {
  const digits = BigInt.asUintN(8 * length, raw).toString(16);
  return Buffer.from(digits.padStart(2 * length, '0'), 'hex')
    .reverse()
    .toString('hex');
}

/** The text of the start of a string, without a character that the cut has split. */
function textOfStart(start: Buffer): string {
  for (let cut = 0; cut < LONGEST_CHARACTER; cut++) {
    const whole = start.subarray(0, start.length - cut);
    if (isUtf8(whole)) return textOf(whole);
  }
  return textOf(start);
}

export class FieldWriter {
  readonly fields: Field[] = [];
  offset = 0;
  private group: string | undefined;

  constructor(
    readonly requested: number,
    readonly allocated: number,
    private readonly structs: Structs,
    private readonly depth: Depth,
    private readonly allowance: Allowance,
  ) {}

  put(name: string, length: number, { raw, ...member }: Member): void {
    if (length > 0) this.add({ name, length, ...member, hex: raw === null ? null : hexOf(raw, length) });
  }

  /** A field whose bytes are the next ones of `source`, which starts `base` bytes into the allocation. */
  copy(name: string, length: number, source: Buffer, { raw: _, ...member }: Member, base = 0): void {
    this.add({ name, length, ...member, hex: source.toString('hex', this.offset - base, this.offset - base + length) });
  }

  /** The user's own bytes, or with `isText` false, bytes that mean nothing as text. */
  bytes(name: string, content: string | Buffer, about: string, isText = true): void {
    const { length } = content;
    if (length === 0) return;
    const shown = Math.min(length, this.depth.bytes, Math.max(FEWEST_BYTES, this.allowance.bytes));
    const start =
      typeof content === 'string' ? Buffer.from(content.slice(0, shown), 'latin1') : content.subarray(0, shown);
    this.allowance.bytes -= shown;
    const text = shown < length ? textOfStart : textOf;
    const value = isText ? { value: text(start), text: true as const } : { value: `${formatCount(length)} bytes` };
    this.add({
      name,
      length,
      role: 'data',
      about,
      ...value,
      hex: start.toString('hex'),
      ...(shown < length && { folded: true }),
    });
  }

  /** The fields that `write` adds make one thing. */
  grouped(group: string, write: () => void): void {
    this.group = group;
    write();
    this.group = undefined;
  }

  /** Writes `count` items that end at the offset `end`, and folds those beyond the depth. A large one has a `weight`. */
  items(noun: string, count: number, end: number, write: (index: number) => void, weight = 1): void {
    const most = Math.ceil(this.depth.items / weight);
    const shown = count === most + 1 ? count : Math.min(count, most);
    let index = 0;
    for (; index < shown && this.allowance.fields > 0; index++) write(index);
    if (index < count) this.fold(`${formatCount(count - index)} more ${noun}`, end);
  }

  fold(value: string, end: number): void {
    this.add({
      name: 'folded',
      length: end - this.offset,
      role: 'unused',
      about: '--all unfolds them',
      value,
      hex: null,
      folded: true,
    });
  }

  /** Writes a struct as the target declares it. `members` may have more than that release has. */
  struct(name: StructName, members: Members): void {
    let pending: [DeclaredMember, Member][] = [];
    for (const declared of this.structs[name]) {
      const member = declared.name === null ? PADDING : members[declared.name];
      if (member === undefined) throw new Error(`${name}.${declared.name} is not described.`);
      if (member === null) continue;
      pending.push([declared, member]);
      const bits = pending.reduce((sum, [{ bits }]) => sum + bits, 0);
      if (bits % 8 !== 0) continue;
      if (pending.length === 1) this.put(declared.name ?? 'padding', bits / 8, member);
      else this.bitFields(pending, bits / 8);
      pending = [];
    }
  }

  /** Names the members of a struct whose size is modelled, but not its contents. */
  outline(name: StructName, about: string): void {
    this.struct(name, Object.fromEntries(this.structs[name].map((member) => [member.name, unknown('state', about)])));
  }

  declares(struct: StructName, member: string): boolean {
    return this.structs[struct].some(({ name }) => name === member);
  }

  /** Whatever is left of the bytes that were asked for. */
  rest(name: string, member: Member): void {
    this.put(name, this.requested - this.offset, member);
  }

  spare(about = 'room to grow into'): void {
    this.rest('spare', unknown('unused', about));
  }

  /** Adds the allocator's rounding, after which the fields tile the allocation. */
  close(): Field[] {
    this.put('rounding', this.allocated - this.offset, unknown('unused', "up to the allocator's size class"));
    return this.fields;
  }

  private bitFields(members: readonly [DeclaredMember, Member][], length: number): void {
    let raw: bigint | null = 0n;
    for (const [{ bits }, member] of members.toReversed()) {
      raw = raw === null || member.raw === null ? null : (raw << BigInt(bits)) | BigInt.asUintN(bits, member.raw);
    }
    const bits = members.map(([{ name, bits: width }, { value, about }]) => ({
      name: name ?? '',
      width,
      value,
      about,
    }));
    this.add({
      name: bits.map(({ name }) => name).join(', '),
      length,
      role: 'tag',
      about: bits.map(({ name, about }) => `${name}: ${about}`).join('; '),
      value: bits.map(({ value }) => value ?? '?').join(', '),
      hex: raw === null ? null : hexOf(raw, length),
      bits,
      ...(members.some(([, { chance }]) => chance) && { chance: true }),
    });
  }

  private add({ name, length, value, hex, ...rest }: Omit<Field, 'offset'>): void {
    const { offset, group } = this;
    this.fields.push({ name, offset, length, value, hex, ...rest, ...(group !== undefined && { group }) });
    this.offset += length;
    this.allowance.fields--;
  }
}
