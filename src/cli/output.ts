/** `--format` and `--output`, and the terminal that a result is drawn for. */
import path from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { AnatomyError } from '../base/error.js';
import { checkOutput, isStdout, withOutput } from '../base/output.js';
import { printable } from '../base/text.js';
import type { Block } from '../report/document.js';
import type { Terminal } from '../report/terminal.js';

export interface OutputFlags<Format extends string = string> {
  readonly format: Format;
  readonly output?: string;
}

/** For a file or a pipe, unless `COLUMNS` says otherwise. */
const DEFAULT_WIDTH = 120;
const LEAST_WIDTH = 30;
const FORMAT_OF_EXTENSION: Readonly<Record<string, string>> = {
  md: 'markdown',
  htm: 'html',
  jsonl: 'ndjson',
  xml: 'junit',
};

/** A file with such an ending is expected to hold that, so it never gets the default format. */
const TELLING_ENDINGS = /^(csv|tsv|parquet|html|xlsx?|pdf|png|svg|rdb|aof|gz|zip)$/;

const formatNamed = (text: string): string => FORMAT_OF_EXTENSION[text.toLowerCase()] ?? text.toLowerCase();

function formatOption(formats: readonly string[]): Option {
  return new Option('-f, --format <format>', 'what to write')
    .choices(formats)
    .argParser((text) => {
      if (formats.includes(formatNamed(text))) return formatNamed(text);
      throw new InvalidArgumentError(`Allowed choices are ${formats.join(', ')}.`);
    })
    .default(formats[0]);
}

function followEnding(command: Command, output: string, formats: readonly string[]): void {
  const implied = formatNamed(path.extname(output).slice(1));
  if (formats.includes(implied)) command.setOptionValueWithSource('format', implied, 'implied');
  else if (TELLING_ENDINGS.test(implied)) {
    const choices = `${command.name()} writes ${formats.join(', ')}`;
    throw new AnatomyError(`Cannot write ${output} as ${implied}: ${choices}. Change the ending, or give --format.`);
  }
}

/** The first format is the default, unless the name of the output file ends in another. */
export function addOutputOptions(command: Command, formats: readonly string[]): Command {
  const options = [
    formatOption(formats),
    new Option('-o, --output <file>', 'write to a file, whose ending may choose the format'),
    // Other tools have taught people these.
    ...formats.map((format) => new Option(`--${format}`).implies({ format }).hideHelp()),
    new Option('--no-color').hideHelp(),
  ];
  for (const option of options) command.addOption(option.helpGroup('Output:'));
  return command
    .on('option:no-color', () => {
      process.env.NO_COLOR = '1';
    })
    .hook('preAction', () => {
      const { output, config, budget } = command.opts<Partial<Record<string, string>>>();
      checkOutput(output, [...command.args, config ?? [], budget ?? []].flat());
      if (output && command.getOptionValueSource('format') === 'default') followEnding(command, output, formats);
    });
}

export function terminalFor(output: string | undefined): Terminal {
  const { COLUMNS, FORCE_COLOR, NO_COLOR, TERM } = process.env;
  const onScreen = isStdout(output) && process.stdout.isTTY === true;
  const forced = FORCE_COLOR === undefined ? undefined : !['0', 'false'].includes(FORCE_COLOR);
  return {
    width: Math.max(LEAST_WIDTH, (onScreen && process.stdout.columns) || Number(COLUMNS) || DEFAULT_WIDTH),
    colour: !NO_COLOR && isStdout(output) && (forced ?? (onScreen && TERM !== 'dumb')),
  };
}

/** Writes a whole result. Set `process.exitCode` first: a closed pipe ends the process here. */
export function emit(flags: Pick<OutputFlags, 'output'>, result: string | Uint8Array): Promise<void> {
  return withOutput(flags.output, (write) => write(result));
}

/** Writes a document as Markdown or HTML if that is the format, and else for the terminal. */
export async function emitDocument(flags: OutputFlags, blocks: readonly Block[]): Promise<void> {
  if (flags.format === 'html') return emit(flags, (await import('../report/html/blocks.js')).renderHtml(blocks));
  if (flags.format === 'markdown') return emit(flags, (await import('../report/markdown.js')).renderMarkdown(blocks));
  return emit(flags, (await import('../report/terminal.js')).renderTerminal(blocks, terminalFor(flags.output)));
}

/** Whether a result will be read without the warnings that standard error shows. */
export const isReadElsewhere = ({ format, output }: OutputFlags): boolean => format !== 'table' || !isStdout(output);

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) process.stderr.write(`warning: ${printable(warning)}\n`);
}
