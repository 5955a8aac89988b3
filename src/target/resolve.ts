/** Makes a target from what the user asked for and what the source says of itself. The user's word wins. */
import { AnatomyError } from '../base/error.js';
import { didYouMean } from '../base/suggest.js';
import { printable } from '../base/text.js';
import { ALLOCATOR_NAMES, Allocator, type AllocatorName } from './allocator.js';
import { ownProfile, requestedProfile } from './choose-profile.js';
import { isOtherSetting, OTHER_SETTING_NAMES } from './other-settings.js';
import {
  findSetting,
  formatSetting,
  hasSetting,
  MEMORY_SETTING_NAMES,
  SETTING_SPECS,
  type SettingSpec,
  type SettingValue,
  spellingOf,
} from './setting-specs.js';
import { DEFAULT_SETTINGS } from './settings.js';
import type { Target, TargetRequest } from './target.js';

/** What a source says of the server that it came from. Whatever we do not understand in it is ignored. */
export interface OwnTarget {
  /** Such as `redis-7.2.6`. */
  readonly server?: string | null;
  readonly allocator?: string | null;
  /** Under redis.conf names, as CONFIG GET lists them. */
  readonly config?: Readonly<Record<string, string>>;
  readonly rdbVersion?: number | null;
}

export interface ResolvedTarget {
  readonly target: Target;
  readonly warnings: string[];
}

const findAllocator = (name?: string | null): AllocatorName | undefined =>
  ALLOCATOR_NAMES.find((known) => known === name?.toLowerCase());

function requestedAllocator(name: string): AllocatorName {
  const known = findAllocator(name);
  if (known) return known;
  const advice = `${didYouMean(name, ALLOCATOR_NAMES)} The allocators are ${ALLOCATOR_NAMES.join(', ')}.`;
  throw new AnatomyError(`Unknown allocator "${printable(name)}".${advice}`);
}

function changed(target: Target, spec: SettingSpec, value: SettingValue): Target {
  return {
    ...target,
    settings: { ...target.settings, [spec.field]: value },
    config: { ...target.config, [spellingOf(target.profile, spec)]: formatSetting(value) },
  };
}

/**
 * The target with one setting changed, under any release's name for it. A real setting that changes no figure on this
 * target gives the same target back. An unknown name or a bad value throws.
 */
export function withSetting(target: Target, name: string, value: string): Target {
  const spec = findSetting(name);
  if (!spec) {
    if (isOtherSetting(name)) return target;
    const advice = didYouMean(name, [...MEMORY_SETTING_NAMES, ...OTHER_SETTING_NAMES]);
    throw new AnatomyError(`Unknown setting "${printable(name)}".${advice || ' Use its name from redis.conf.'}`);
  }
  const parsed = spec.parse(String(value).trim(), target.profile);
  if (parsed === null) {
    const expected = `on ${target.profile.name} it takes ${spec.expected(target.profile)}`;
    throw new AnatomyError(`${name} cannot be "${printable(String(value))}": ${expected}.`);
  }
  return hasSetting(target.profile, spec) ? changed(target, spec, parsed) : target;
}

/** Every setting of the target that bears on memory, under each name that its CONFIG GET answers to. */
export function listSettings({ profile, settings }: Target): Record<string, string> {
  const listed: Record<string, string> = {};
  for (const spec of SETTING_SPECS.filter((each) => hasSetting(profile, each))) {
    const spellings = MEMORY_SETTING_NAMES.filter((name) => findSetting(name) === spec);
    for (const name of spellings.slice(spellings.indexOf(spellingOf(profile, spec)))) {
      listed[name] = formatSetting(settings[spec.field]);
    }
  }
  return listed;
}

export function resolveTarget(request: TargetRequest = {}, own: OwnTarget = {}): ResolvedTarget {
  const { profile, warning } =
    request.server === undefined
      ? ownProfile(own.server ?? null, own.rdbVersion ?? null)
      : requestedProfile(request.server);
  const warnings = warning === null ? [] : [warning];
  const allocatorName =
    request.allocator === undefined
      ? (findAllocator(own.allocator) ?? 'jemalloc')
      : requestedAllocator(request.allocator);
  const allocator = new Allocator(allocatorName, profile.jemalloc);
  let target: Target = { profile, allocator, settings: DEFAULT_SETTINGS, config: {} };

  for (const [name, text] of Object.entries(own.config ?? {})) {
    const spec = findSetting(name);
    const value = spec && hasSetting(profile, spec) ? spec.parse(text, profile) : null;
    if (spec && value !== null && value !== target.settings[spec.field]) target = changed(target, spec, value);
  }
  for (const [name, text] of Object.entries(request.config ?? {})) {
    target = withSetting(target, name, text);
    const spec = findSetting(name);
    if (spec && !hasSetting(profile, spec) && spec.parse(String(text), profile) !== DEFAULT_SETTINGS[spec.field]) {
      warnings.push(`${name} has no effect on ${profile.name}, which does not have that setting.`);
    }
  }
  return { target, warnings };
}
