/** The list of commands, and what becomes of an error. */
import { Command, CommanderError } from 'commander';
import { AnatomyError } from '../base/error.js';
import { OutputClosed } from '../base/output.js';
import { printable } from '../base/text.js';
import { examples } from './help.js';
import { checkCommandComesFirst, checkValuesAreGiven } from './slips.js';

const EXIT_UNUSABLE = 2;

/** Each has a file in `commands/` that exports `define(command)`. */
const COMMANDS: Readonly<Record<string, string>> = {
  analyze: 'where the memory goes: totals, patterns, types, big keys, TTLs',
  keys: 'one row per key, as NDJSON, CSV or Parquet',
  bigkeys: 'the top keys of each type',
  inspect: "one key's allocations and bytes",
  'what-if': 'other settings, versions and sizes, side by side',
  check: 'hold the data to memory budgets',
  diff: 'what grew and what shrank',
  replay: 'run writes in the engine and show their turning points',
  serve: 'the engine behind the Redis protocol, on loopback',
  completion: 'the completion script for bash or zsh',
};

/** The value of a mistyped flag may be a password, so it is left out. */
const reworded = (error: string): string =>
  error.replace(/^error:/, 'redis-anatomy:').replace(/(unknown option '[^=\n]*)=.*'/, "$1'");

/** Only the commands that are `wanted` get their options, and so have their files loaded. */
export async function buildProgram(version: string, wanted: (name: string) => boolean): Promise<Command> {
  const program = new Command('redis-anatomy')
    .description('Where the memory of Redis and Valkey goes, down to the byte.')
    .version(version)
    // As in redis-cli, -h is the host.
    .helpOption('--help', 'show this help')
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(reworded(text)) });
  for (const [name, summary] of Object.entries(COMMANDS)) {
    const command = program.command(name).summary(summary);
    command.showHelpAfterError(`See redis-anatomy ${name} --help.`);
    if (wanted(name)) (await import(`./commands/${name}.js`)).define(command);
  }
  program.showHelpAfterError('See redis-anatomy --help.');
  return examples(program, {
    'Where does the memory go?': 'analyze dump.rdb',
    'The same, straight from a server': 'analyze redis://localhost:6379',
    'Why does this key cost so much?': 'inspect dump.rdb user:1000',
    'What would another version save?': 'what-if dump.rdb --try server=valkey-9.0',
  });
}

export async function runProgram(argv: readonly string[], version: string): Promise<void> {
  // Help is written through these streams, and a reader that has gone is no failure.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  try {
    checkCommandComesFirst(argv, Object.keys(COMMANDS));
    const named = argv[0] === 'help' ? argv[1] : argv[0];
    const program = await buildProgram(version, (name) => name === named);
    const command = program.commands.find((each) => each.name() === argv[0]);
    if (command) checkValuesAreGiven(command, argv);
    await program.parseAsync(argv.at(-1) === '-h' ? argv.with(-1, '--help') : argv, { from: 'user' });
  } catch (error) {
    if (error instanceof OutputClosed) process.exit();
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT_UNUSABLE;
    else {
      process.stderr.write(`redis-anatomy: ${explain(error)}\n`);
      process.exitCode = EXIT_UNUSABLE;
    }
  }
}

function explain(error: unknown): string {
  if (error instanceof AnatomyError) return error.message.split('\n').map(printable).join('\n');
  return `this is a bug in redis-anatomy; please report it.\n${error instanceof Error ? error.stack : error}`;
}
