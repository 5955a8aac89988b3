/** What a shell needs to know of the command line, read from commander's definitions. */
import type { Argument, Command, Option } from 'commander';
import { KEY_TYPES } from '../../memory/key-record.js';
import { ALLOCATOR_NAMES } from '../../target/allocator.js';
import { PROFILES } from '../../target/profiles/index.js';
import { findSetting, MEMORY_SETTING_NAMES } from '../../target/setting-specs.js';
import { DEFAULT_SETTINGS } from '../../target/settings.js';

/** What may stand in one place. With no `words`, anything may, and nothing is offered. */
export type Value =
  | { readonly kind: 'file' }
  | { readonly kind: 'word'; readonly words: readonly string[] }
  /** `name=value`, or several with commas where `isList`. `names` gives the values to offer for each name. */
  | { readonly kind: 'assignment'; readonly names: ReadonlyMap<string, readonly string[]>; readonly isList: boolean };

export interface Flag {
  readonly spellings: readonly string[];
  readonly description: string;
  /** Null for a switch. */
  readonly value: Value | null;
}

export interface Subcommand {
  readonly name: string;
  readonly summary: string;
  readonly flags: readonly Flag[];
  readonly operand: Value;
}

export interface Grammar {
  readonly name: string;
  readonly flags: readonly Flag[];
  readonly commands: readonly Subcommand[];
}

const FILE: Value = { kind: 'file' };
const FILE_PLACEHOLDER = /<(file|path|source)>/;
const oneOf = (words: readonly string[]): Value => ({ kind: 'word', words });

const SERVERS = PROFILES.map(({ name }) => name);
const SETTINGS = MEMORY_SETTING_NAMES.map((name): [string, readonly string[]] => {
  const spec = findSetting(name);
  return [name, spec && typeof DEFAULT_SETTINGS[spec.field] === 'boolean' ? ['yes', 'no'] : []];
});

/** These flags take more spellings than are worth offering, so commander has no list of their choices. */
const OFFERED: Readonly<Record<string, Value>> = {
  '--server': oneOf(SERVERS),
  '--allocator': oneOf(ALLOCATOR_NAMES),
  '--type': oneOf([...KEY_TYPES, 'hyperloglog']),
  '--ttl': oneOf(['none', 'any']),
  '--set': { kind: 'assignment', names: new Map(SETTINGS), isList: false },
  '--try': {
    kind: 'assignment',
    names: new Map([['server', SERVERS], ['allocator', ALLOCATOR_NAMES], ...SETTINGS]),
    isList: true,
  },
};

function flagOf({ short, long, flags, description, required, argChoices }: Option): Flag {
  const value = OFFERED[long ?? ''] ?? (FILE_PLACEHOLDER.test(flags) ? FILE : oneOf(argChoices ?? []));
  return { spellings: [short ?? [], long ?? []].flat(), description, value: required ? value : null };
}

const flagsOf = (command: Command): Flag[] => command.createHelp().visibleOptions(command).map(flagOf);

const operandOf = ([first]: readonly Argument[]): Value => (first?.argChoices ? oneOf(first.argChoices) : FILE);

export function grammarOf(program: Command): Grammar {
  const commands = program.commands.map((command) => ({
    name: command.name(),
    summary: command.summary(),
    flags: flagsOf(command),
    operand: operandOf(command.registeredArguments),
  }));
  const operand = oneOf(commands.map(({ name }) => name));
  const help = { name: 'help', summary: "a command's options and examples", flags: [], operand };
  return { name: program.name(), flags: flagsOf(program), commands: [...commands, help] };
}
