/** A server release as data: the release before it, plus what changed. */
import type { FormatTraits } from './traits/formats.js';
import type { HashTraits } from './traits/hashes.js';
import type { KeyspaceTraits } from './traits/keyspace.js';
import type { ListTraits } from './traits/lists.js';
import type { SortedSetTraits } from './traits/sorted-sets.js';
import type { StreamTraits } from './traits/streams.js';
import type { StringTraits } from './traits/strings.js';
import type { StructDeclarations } from './traits/structs.js';
import type { TableTraits } from './traits/tables.js';
import { FIRST_USAGE_RULES, type UsageRules } from './traits/usage.js';

/** What a release takes over from the one before it, unless it says otherwise. */
interface Traits
  extends FormatTraits,
    StringTraits,
    KeyspaceTraits,
    TableTraits,
    HashTraits,
    ListTraits,
    SortedSetTraits,
    StreamTraits {
  /** Null where there is no `MEMORY USAGE`. */
  readonly usage: UsageRules | null;
  readonly structs: StructDeclarations;
}

interface Release {
  /** As `--server` takes it, such as `redis-7.2`. */
  readonly name: string;
  /** The build whose answers the profile was compared with. */
  readonly verifiedAgainst: string;
  /** The commands that it adds and takes away, with spaces between, whether or not the engine implements them. */
  readonly newCommands?: string;
  readonly droppedCommands?: string;
}

export interface Profile extends Required<Release>, Traits {
  /** The names of this release and of each one that it descends from. */
  readonly lineage: ReadonlySet<string>;
}

const SAME_COMMANDS = { newCommands: '', droppedCommands: '' };

export function firstProfile(release: Release & Traits): Profile {
  return { ...SAME_COMMANDS, ...release, lineage: new Set([release.name]) };
}

/** These traits are records, of which a release gives only the members that changed. */
type Merged = 'usage' | 'tableMetadataBytes' | 'structs';
type Changes = Release &
  Partial<Omit<Traits, Merged>> & { readonly [Trait in Merged]?: Partial<NonNullable<Traits[Trait]>> };

export function nextProfile(previous: Profile, changes: Changes): Profile {
  return {
    ...previous,
    ...SAME_COMMANDS,
    ...changes,
    usage: changes.usage ? { ...FIRST_USAGE_RULES, ...previous.usage, ...changes.usage } : previous.usage,
    tableMetadataBytes: { ...previous.tableMetadataBytes, ...changes.tableMetadataBytes },
    structs: { ...previous.structs, ...changes.structs },
    lineage: new Set([...previous.lineage, changes.name]),
  };
}

/** The release that introduced a command or an option: one name, or one for each family. */
export type Since = string | readonly string[];

/** Whether a command or an option exists on `profile`. A layout or a rule is a named trait, never a `Since`. */
export function offers(profile: Profile, since: Since): boolean {
  return typeof since === 'string' ? profile.lineage.has(since) : since.some((name) => profile.lineage.has(name));
}
