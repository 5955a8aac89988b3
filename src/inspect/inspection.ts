/** One key taken apart, as plain data: what `inspect --format json` writes and the other formats draw. */
import type { KeyRow } from '../analysis/key-row.js';
import type { TargetName } from '../target/target.js';

/** What a field is for, which decides its colour. */
export type Role = 'tag' | 'size' | 'data' | 'pointer' | 'state' | 'unused';

/** Null where it cannot be known. An integer beyond 2^53 is its digits. */
export type FieldValue = string | number | null;

export interface BitField {
  readonly name: string;
  readonly width: number;
  readonly value: FieldValue;
  readonly about: string;
}

export interface Field {
  readonly name: string;
  readonly offset: number;
  readonly length: number;
  readonly value: FieldValue;
  /** The bytes in hexadecimal, or only the first of them if `folded`. Null where they cannot be known. */
  readonly hex: string | null;
  readonly role: Role;
  readonly about: string;
  /** Neighbours with the same group make one thing, such as the entry `field[2]`. */
  readonly group?: string;
  /** The members that share these bytes. */
  readonly bits?: readonly BitField[];
  /** Set if `value` is the user's own bytes: UTF-8, or escaped as redis-cli does. */
  readonly text?: true;
  /** Set if chance has a say, so that this is one possible outcome. */
  readonly chance?: true;
  /** Set if `--all` would show more. */
  readonly folded?: true;
}

export interface Allocation {
  readonly name: string;
  /** The element or the table that it belongs to, where there are several of its kind. */
  readonly of?: string;
  readonly requested: number;
  readonly allocated: number;
  /** Only where this stands for so many folded allocations, whose sizes it sums. */
  readonly count?: number;
  /** They tile `allocated`. */
  readonly fields: readonly Field[];
}

/** All allocations of one kind, and the kinds that they point to. */
export interface Branch {
  readonly name: string;
  readonly count: number;
  readonly requested: number;
  readonly allocated: number;
  readonly children: readonly Branch[];
}

/** What the same key would cost in another encoding, or at its next size. */
export interface Alternative {
  /** Such as `As a hashtable`. */
  readonly condition: string;
  readonly encoding: string;
  readonly allocated: number;
  readonly exact: boolean;
}

/** How much of a setting the key has used. */
export interface Limit {
  readonly setting: string;
  readonly limit: number;
  readonly used: number;
  /** Such as `fields`. */
  readonly of: string;
}

export interface Reasons {
  readonly why: string;
  /** What would change the encoding, or else the next step in size. */
  readonly next: string | null;
  readonly limits: readonly Limit[];
  readonly alternatives: readonly Alternative[];
}

/** A write that changed the cost of a key of this name by a step. */
export interface Turn {
  readonly place: string;
  readonly command: string;
  readonly detail: string;
  readonly bytes: number;
}

export interface Inspection extends KeyRow, Reasons {
  readonly source: string;
  readonly target: TargetName;
  /** The clock in Unix milliseconds. */
  readonly now: number;
  readonly history: readonly Turn[];
  readonly tree: readonly Branch[];
  /** They sum to `allocated`. */
  readonly allocations: readonly Allocation[];
  readonly warnings: readonly string[];
}
