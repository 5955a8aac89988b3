/** A server release as data: the release before it, plus what changed. */
import type { JemallocClasses } from './allocator.js';
import { FIRST_USAGE_RULES, type LayoutTraits, type UsageRules } from './layout.js';
import { type StagedTraits, stagedFor } from './staging/index.js';

export interface Traits extends LayoutTraits, StagedTraits {
  /** The version that the release writes into a dump and a DUMP payload. */
  readonly rdbVersion: number;
  readonly jemalloc: JemallocClasses;
  /** The compact format of small hashes, sorted sets and list nodes. */
  readonly pack: 'ziplist' | 'listpack';
}

export interface Release {
  /** As `--server` takes it, such as `redis-7.2`. */
  readonly name: string;
  /** The build whose answers the profile was compared with. */
  readonly verifiedAgainst: string;
}

export interface Profile extends Release, Traits {
  /** The names of this release and of each one that it descends from. */
  readonly lineage: ReadonlySet<string>;
}

export function firstProfile(release: Release & Omit<Traits, keyof StagedTraits>): Profile {
  return { ...(stagedFor(release.name) as StagedTraits), ...release, lineage: new Set([release.name]) };
}

type Changes = Release &
  Partial<Omit<Traits, 'usage' | 'tableMetadataBytes'>> & {
    readonly usage?: Partial<UsageRules>;
    readonly tableMetadataBytes?: Partial<Traits['tableMetadataBytes']>;
  };

export function nextProfile(previous: Profile, changes: Changes): Profile {
  return {
    ...previous,
    ...stagedFor(changes.name),
    ...changes,
    usage: changes.usage ? { ...FIRST_USAGE_RULES, ...previous.usage, ...changes.usage } : previous.usage,
    tableMetadataBytes: { ...previous.tableMetadataBytes, ...changes.tableMetadataBytes },
    lineage: new Set([...previous.lineage, changes.name]),
  };
}

/** The release that introduced a command or an option: one name, or one for each family. */
export type Since = string | readonly string[];

/** Whether a command or an option exists on `profile`. A layout or a rule is a named trait, never a `Since`. */
export function offers(profile: Profile, since: Since): boolean {
  return typeof since === 'string' ? profile.lineage.has(since) : since.some((name) => profile.lineage.has(name));
}
