/** Picks the profile for a version, as a person types it or a server states it. */
import { AnatomyError } from '../base/error.js';
import { didYouMean } from '../base/suggest.js';
import { printable } from '../base/text.js';
import type { Profile } from './profile.js';
import { PROFILES } from './profiles/index.js';

export interface ProfileChoice {
  readonly profile: Profile;
  /** Why the profile may not be the right one. */
  readonly warning: string | null;
}

interface Version {
  readonly family: string;
  /** Major, minor and patch, as far as they were given. */
  readonly numbers: readonly number[];
}

/** A build from the development branch calls itself 255.255.255, or in older days 999.999.999. */
const DEVELOPMENT_MAJOR = 255;
/** Release candidates of 7.2 were 7.1.240 and so on: a patch number this high belongs to the next release. */
const FIRST_CANDIDATE_PATCH = 100;
const MINORS_PER_MAJOR = 1000;
const CHOOSE_ANOTHER = 'Choose another with --server.';

function parseVersion(text: string): Version | null {
  const parts = /^(redis|valkey)?[-\s:_@]?(?:v?(\d+(?:\.\d+){0,3})(?:[-+][\w.-]+)?|latest)?$/.exec(
    text.trim().toLowerCase(),
  );
  if (!parts?.[0]) return null;
  return { family: parts[1] ?? 'redis', numbers: parts[2]?.split('.').map(Number) ?? [] };
}

const numbersOf = (profile: Profile): readonly number[] => (parseVersion(profile.name) as Version).numbers;
const rank = (numbers: readonly number[]): number => numbers[0] * MINORS_PER_MAJOR + (numbers[1] ?? 0);
const familyOf = (family: string): Profile[] => PROFILES.filter((profile) => profile.name.startsWith(family));
const newestOf = (profiles: readonly Profile[]): Profile => profiles[profiles.length - 1];

function nearest({ family, numbers }: Version): ProfileChoice {
  const profiles = familyOf(family);
  const named = profiles.findLast((profile) =>
    numbers.slice(0, 2).every((part, at) => part === numbersOf(profile)[at]),
  );
  if (named) return { profile: named, warning: null };
  const before = profiles.findLast((profile) => rank(numbersOf(profile)) < rank(numbers));
  const after = profiles.find((profile) => rank(numbersOf(profile)) > rank(numbers));
  const profile = (numbers[2] >= FIRST_CANDIDATE_PATCH ? (after ?? before) : (before ?? after)) as Profile;
  const warning = `There is no profile for ${family}-${numbers.join('.')}. Figures are for the nearest, ${profile.name}.`;
  return { profile, warning };
}

/** The profile for what the user gave as `--server`. */
export function requestedProfile(server: string): ProfileChoice {
  const version = parseVersion(server);
  if (version) return nearest(version);
  const names = PROFILES.map((profile) => profile.name);
  throw new AnatomyError(
    `Unknown server "${printable(server)}".${didYouMean(server, names)} The profiles are ${names.join(', ')}.`,
  );
}

/** The newest release that writes this dump format, or else the one whose format is nearest. */
function writerOf(family: string, rdbVersion: number): Profile {
  const writes = (profile: Profile): boolean => profile.rdbVersion === rdbVersion;
  const profiles = familyOf(family);
  return (
    profiles.findLast(writes) ??
    PROFILES.findLast(writes) ??
    profiles.findLast((profile) => profile.rdbVersion < rdbVersion) ??
    profiles[0]
  );
}

/** The profile for what a source says of itself. With nothing to go by, the newest Redis. */
export function ownProfile(server: string | null, rdbVersion: number | null): ProfileChoice {
  const version = server === null ? null : parseVersion(server);
  if (version?.numbers.length && version.numbers[0] < DEVELOPMENT_MAJOR) return nearest(version);
  const family = version?.family ?? 'redis';
  if (server === null && rdbVersion === null) return { profile: newestOf(familyOf(family)), warning: null };

  const doubt =
    server === null
      ? 'The dump does not name the version that wrote it'
      : `The source names its version as ${printable(server)}, which is no release`;
  if (rdbVersion === null) {
    const profile = newestOf(familyOf(family));
    return { profile, warning: `${doubt}. Figures are for the newest, ${profile.name}. ${CHOOSE_ANOTHER}` };
  }
  const profile = writerOf(family, rdbVersion);
  const reason = profile.rdbVersion === rdbVersion ? 'the newest that writes' : 'the nearest to a writer of';
  const warning = `${doubt}. Figures are for ${profile.name}, ${reason} RDB ${rdbVersion}. ${CHOOSE_ANOTHER}`;
  return { profile, warning };
}
