/** Slips in a command line that commander would pass, or would refuse without saying what to type. */
import fs from 'node:fs';
import type { Command, Option } from 'commander';
import { AnatomyError } from '../base/error.js';

/** redis-cli's flags for the same jobs. */
const COMMAND_OF_FLAG = new Map([
  ['--bigkeys', 'bigkeys --by length'],
  ['--memkeys', 'bigkeys'],
  ['--keystats', 'analyze'],
  ['--scan', 'keys'],
]);
const PROGRAM_FLAG = /^(--help|-h|--version|-V)$/;
const LOOKS_LIKE_SOURCE = /^-$|[./]/;

/** The words are not repeated, since one may be a password. */
export function checkCommandComesFirst(argv: readonly string[], commands: readonly string[]): void {
  const [first] = argv;
  if (first === undefined || first === 'help' || commands.includes(first)) return;
  if (argv.length === 1 && PROGRAM_FLAG.test(first)) return;
  const flag = argv.find((word) => COMMAND_OF_FLAG.has(word));
  if (flag) throw new AnatomyError(`${flag} is a command here: redis-anatomy ${COMMAND_OF_FLAG.get(flag)} <source>`);
  if (first === '--help') return;
  const isFlagWithMore = first.startsWith('-') && argv.length > 1;
  if (isFlagWithMore || LOOKS_LIKE_SOURCE.test(first) || fs.existsSync(first)) {
    const command = argv.find((word) => commands.includes(word)) ?? 'analyze';
    throw new AnatomyError(`The command comes first, as in: redis-anatomy ${command} <source> [options]`);
  }
}

/** commander takes any next word as a value, so `-o --redact` would write a file of that name, and not redact. */
export function checkValuesAreGiven(command: Command, words: readonly string[]): void {
  const optionOf = (word: string): Option | undefined =>
    command.options.find(({ short, long }) => word === short || word === long);
  for (let at = 0; at < words.length - 1 && words[at] !== '--'; at++) {
    const option = optionOf(words[at]);
    if (!option?.required) continue;
    const [flag, value] = [words[at], words[++at]];
    if (value.startsWith('--') && optionOf(value.split('=')[0])) {
      throw new AnatomyError(`${flag} needs a value, and ${value.split('=')[0]} follows it.`);
    }
    if (value === '' && option.flags.endsWith('<file>')) {
      throw new AnatomyError(`${flag} needs the name of a file, and it is empty. Is a shell variable unset?`);
    }
  }
}
