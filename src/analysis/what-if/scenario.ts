/** A scenario is a few changes to the baseline's target, as `--try` gives them. */
import { AnatomyError } from '../../base/error.js';
import { printable } from '../../base/text.js';
import { type ResolvedTarget, resolveTarget } from '../../target/resolve.js';
import type { Target, TargetRequest } from '../../target/target.js';

export interface Scenario extends TargetRequest {
  readonly name: string;
}

/** Each scenario has columns in every pattern row, so their number bounds the memory. */
export const MOST_SCENARIOS = 64;

/** `server=valkey-9.0,hash-max-listpack-value=128`. A release by itself means `server=`. */
export function parseScenario(text: string): Scenario {
  const changes = text
    .split(/[,;]|\s+(?=[\w-]+\s*=)/)
    .map((part) => part.trim())
    .filter(Boolean)
    .map((part): [string, string] => {
      if (/^(redis|valkey)[- ]?\d[\d.]*$/i.test(part)) return ['server', part];
      const [, name, value] = /^([\w-]+)(?:\s*=|\s)\s*(.+)$/s.exec(part) ?? [];
      if (name !== undefined) return [name.toLowerCase(), value.replace(/^(["'])(.*)\1$/, '$2')];
      throw new AnatomyError(
        `--try "${printable(text)}": "${printable(part)}" is not name=value, such as server=valkey-9.0.`,
      );
    });
  if (changes.length === 0) throw new AnatomyError('--try takes name=value, such as hash-max-listpack-value=128.');
  const { server, allocator, ...config } = Object.fromEntries(changes);
  const scenario = { name: changes.map((change) => change.join('=')).join(', '), server, allocator, config };
  // A typo is refused before a byte of the source is read.
  resolveTarget(scenario);
  return scenario;
}

export function scenarioTarget({ profile, allocator, config }: Target, scenario: TargetRequest): ResolvedTarget {
  return resolveTarget(scenario, { server: profile.name, allocator: allocator.name, config });
}
