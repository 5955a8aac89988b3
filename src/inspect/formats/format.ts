/** A format describes one kind of allocation, once. The fields in JSON and every view of the bytes come from it. */
import type { Runtime } from '../../engine/runtime.js';
import type { StoredKey } from '../../engine/stored-key.js';
import type { Profile } from '../../target/profile.js';
import type { FieldWriter } from '../field-writer.js';

export interface Part<Subject = unknown> {
  readonly runtime: Runtime;
  readonly profile: Profile;
  readonly key: string;
  readonly stored: StoredKey;
  /** The live structure behind the allocation, as its `measure` names it. */
  readonly subject: Subject;
  /** How many allocations of the same subject came just before. */
  readonly turn: number;
  /** How many of its kind came before. */
  readonly index: number;
}

export interface Format {
  /** The name to show, where the memory model's is too short. */
  readonly title?: string | ((profile: Profile) => string);
  /** The kinds that may point to it. The first that the key has is its parent in the tree. */
  readonly under?: readonly string[];
  /** Set if only some elements may have one. It is then their parent in the tree only where all do. */
  readonly forSome?: true;
  /** Where the model lists many allocations at once: the subject of each. */
  each?(subject: unknown, runtime: Runtime): Iterable<unknown>;
  /** What tells it from the others of its kind. */
  of?(part: Part): string | undefined;
  write(out: FieldWriter, part: Part): void;
}

/** By the name under which the memory model lists the allocation. */
export type Formats = Readonly<Record<string, Format>>;
