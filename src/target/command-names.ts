/**
 * Every command that a release has, whether or not the engine implements it. This tells a typo, which the server
 * rejects, from a command whose effect we would miss.
 */
import { offers, type Profile } from './profile.js';
import { PROFILES } from './profiles/index.js';

/** A module names its commands `MODULE.COMMAND`, as in `JSON.SET`. */
const MODULE_COMMAND = /^_?[A-Z][A-Z0-9]*\.[A-Z_][A-Z0-9_.]*$/;

/** By command, the releases that list it: one for each family at most. */
function releasesBy(list: 'newCommands' | 'droppedCommands'): ReadonlyMap<string, readonly string[]> {
  const releases = new Map<string, string[]>();
  for (const profile of PROFILES) {
    for (const name of profile[list].match(/\S+/g) ?? [])
      releases.set(name, [...(releases.get(name) ?? []), profile.name]);
  }
  return releases;
}

const ADDED_IN = releasesBy('newCommands');
const DROPPED_IN = releasesBy('droppedCommands');

/** Whether any release or module has a command of this name, in upper case. */
export function isCommandName(name: string): boolean {
  return ADDED_IN.has(name) || MODULE_COMMAND.test(name);
}

/** Whether the release has the command, or could have it from a module. */
export function hasCommand(profile: Profile, name: string): boolean {
  if (MODULE_COMMAND.test(name)) return true;
  return offers(profile, ADDED_IN.get(name) ?? []) && !offers(profile, DROPPED_IN.get(name) ?? []);
}
