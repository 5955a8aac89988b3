/** Tells what an input is from its content. */
import { AnatomyError } from '../../base/error.js';
import { quote } from '../../base/text.js';
import { isCommandName } from '../../target/command-names.js';
import { OTHER_SETTING_NAMES } from '../../target/other-settings.js';
import { findSetting } from '../../target/setting-specs.js';
import type { SourceOptions } from '../options.js';
import { foreignBinary, foreignText } from './foreign-files.js';
import type { Input } from './input.js';
import { headText } from './text-stream.js';

/** `preamble` is a dump that commands follow. `table` is CSV or TSV, and `json` covers NDJSON. */
export type InputKind = 'dump' | 'preamble' | 'resp' | 'script' | 'monitor' | 'manifest' | 'table' | 'json' | 'report';

const DUMP_MAGIC = /^(REDIS\d{4}|VALKEY\d{3})/;
/** An aux field that is set to the one-byte integer 1. */
const PREAMBLE_FLAGS = ['\x0caof-preamble\xc0\x01', '\x08aof-base\xc0\x01'];
const AUX_FIELDS_BYTES = 1024;
/** The end opcode and the checksum. */
const DUMP_TRAILER_BYTES = 9;
const END_OPCODE = 0xff;
const MONITOR_ENTRY = /^\+?\d{9,}\.\d+ (\[\d+ .*?\] |\(db \d+\) )?"/;
const MANIFEST_ENTRY = /^(?=.*\bfile )(?=.*\bseq \d)(?=.*\btype [bhi]\b)/;
/** As we write it, or with its members sorted by name. */
const SAVED_REPORT = /^\{\s*"(schemaVersion"\s*:|advice"\s*:\s*\[)/;
const SAMPLE_LINES = 50;
/** Binary data has one control character in eight, and text next to none. */
const MOST_CONTROL_SHARE = 0.02;
/** DOS ends a text file with Ctrl-Z. */
const CONTROL_CHARACTER = /(?!\cZ$)[^\t\r\n -\uffff]/g;

/** What stands before a command that was copied from a redis-cli session. */
export const PROMPT = /^(?:(?:redis|valkey)(?: \S+)?|[\w.-]+:\d+(?:\[\d+\])?(?:\(TX\))?)?> /;
/** A comment, or the fence around a block that was copied from a README. */
export const REMARK = /^\s*(#|\/\/|```)/;

function dumpKind(input: Input): InputKind {
  const tail = input.tail(DUMP_TRAILER_BYTES);
  const auxFields = input.head.toString('latin1', 0, AUX_FIELDS_BYTES);
  const isFlagged = PREAMBLE_FLAGS.some((flag) => auxFields.includes(flag));
  const endsInCommand = tail?.toString('latin1').endsWith('\r\n');
  // A last argument may hold the end opcode, and a checksum may end like a command.
  const isPreamble = tail?.[0] === END_OPCODE ? isFlagged && endsInCommand : isFlagged || endsInCommand;
  return isPreamble ? 'preamble' : 'dump';
}

function isCommandLine(line: string): boolean {
  const word = /^\s*(?:\d+ +)?["']?([\w.-]+)["']?(?:\s|$)/.exec(line.replace(PROMPT, ''))?.[1];
  // A host or file name in a list has a dot too, but no arguments.
  return word !== undefined && isCommandName(word.toUpperCase()) && !(word.includes('.') && line.trim() === word);
}

function firstLines(text: string): string[] {
  return text
    .split(/\r\n|\n|\r/)
    .filter((line) => line.trim() !== '' && !REMARK.test(line))
    .slice(0, SAMPLE_LINES);
}

function isSettingLine(line: string): boolean {
  const name = /^[a-z][a-z-]+(?= )/.exec(line)?.[0];
  return name !== undefined && (findSetting(name) !== undefined || OTHER_SETTING_NAMES.has(name));
}

function textKind(text: string, lines: readonly string[], { dataset }: SourceOptions): InputKind | null {
  if (lines.length === 0) return dataset ? 'table' : 'script';
  const start = lines.join('\n').trimStart();
  if (/^\*\d+(\n\$|$)/.test(start)) return 'resp';
  if (MANIFEST_ENTRY.test(lines[0])) return 'manifest';
  if (lines.slice(0, 3).some((line) => MONITOR_ENTRY.test(line))) return 'monitor';
  if (SAVED_REPORT.test(start) && !dataset) return 'report';
  if (/^(\{\s*["'}]|\{\s*\w+\s*:|\[\s*([[{"\]]|-?\d+(\.\d+)?\s*[,\]]|$))/.test(start)) return 'json';

  const commands = lines.filter(isCommandLine);
  if (commands.length > 0 && /\r\n\*\d+\r\n\$\d+\r\n/.test(text)) return 'resp';
  const spaced = commands.filter((line) => /\S \S/.test(line)).length;
  if (dataset) return spaced === lines.length && dataset.delimiter === undefined ? 'script' : 'table';
  if (commands.length * 2 > lines.length || commands.some((line) => PROMPT.test(line))) return 'script';
  if (lines.filter((line) => /[,;\t|]/.test(line)).length * 2 > lines.length && spaced * 2 < lines.length)
    return 'table';
  return commands.length > 0 ? 'script' : null;
}

/** Throws for a file that is something else, and names what it is. */
export function sniff(input: Input, options: SourceOptions): InputKind {
  const { head, name } = input;
  const start = head.toString('latin1', 0, AUX_FIELDS_BYTES);
  if (DUMP_MAGIC.test(start) || /^(REDIS?|VALKEY?)\d*$/.test(start)) return dumpKind(input);
  if (/^(#TS:\d+\r\n)?\*\d+\r\n/.test(start)) return 'resp';
  const binary = foreignBinary(head, name);
  if (binary) throw new AnatomyError(binary);
  const text = headText(input, options.encoding);
  const foreign = foreignText(text, name);
  if (foreign) throw new AnatomyError(input.damage ?? foreign);
  const lines = firstLines(text);
  if (!options.dataset && lines.filter(isSettingLine).length * 2 > lines.length) {
    throw new AnatomyError(`${name} is a redis.conf, which holds no keys. Give it with --config, beside a source.`);
  }
  const kind = textKind(text, lines, options);
  const isBinary = (text.match(CONTROL_CHARACTER)?.length ?? 0) > text.length * MOST_CONTROL_SHARE;
  if (kind !== null && !(isBinary && kind === 'table')) return kind;
  const advice = isBinary
    ? 'A dump begins with "REDIS" or "VALKEY": this one may be encrypted, or have lost its start.'
    : "A script has one Redis command a line. For a dataset, add --as and --key, such as: --as set --key 'names'";
  throw new AnatomyError(
    `${name} is not a dump, commands or a dataset. It begins ${quote(head.subarray(0, 40))}. ${advice}`,
  );
}
