/** Reads a budget file. JSON is read as the YAML that it is, so both keep their line numbers. */
import path from 'node:path';
import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import { AnatomyError } from '../../base/error.js';
import { LARGEST_BUDGET_FILE } from '../../base/limits.js';
import { readSmallFile } from '../../base/small-file.js';
import { printable } from '../../base/text.js';
import { decodeText, markedEncoding } from '../../base/text-encoding.js';
import { type Path, type Plan, planBudgets } from './plan.js';

const JSON_STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[\s\S]*?\*\//g;
const STARTS_AS_JSON = /^(\s|\/\/.*\n|\/\*([^*]|\*(?!\/))*\*\/)*\{\s*["/]/;
const CURLY_QUOTED = /(?<=^|[\s[,{])[‘’“”„][^\n]*[‘’“”](?=$|[\s\],}:])/m;
const MARKDOWN_FENCE = /^```.*/gm;
const NO_BREAK_SPACES = /^[ \u00a0]+|(?<=[:,-])\u00a0+|\u00a0+$/gm;
/** Western text has an accent here and there. Other code pages have whole words of such bytes. */
const NOT_WESTERN = /[\x80-\xff]{2}/;
const UNDECODED = '\ufffd';
const QUOTE_THE_PATTERN = "Put a pattern in quotes, as in match: '*:cart'.";

/** Undoes what editors add, and keeps every line where it was. */
function tidy(text: string): string {
  const lines = text
    .replace(/\r\n?/g, '\n')
    .replace(MARKDOWN_FENCE, '')
    .replace(NO_BREAK_SPACES, (spaces) => ' '.repeat(spaces.length));
  if (!STARTS_AS_JSON.test(lines)) return lines;
  return lines.replace(JSON_STRING_OR_COMMENT, (part) => (part.startsWith('"') ? part : part.replace(/./g, ' ')));
}

/** The offset of the field or entry at `steps`, or of the nearest thing around it that is written out. */
function offsetOf(document: Document, steps: Path): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const step of steps) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step) : undefined;
    const marker = pair ? pair.key : isSeq(node) ? node.items[Number(step)] : undefined;
    if (!isNode(marker)) break;
    offset = marker.range?.[0] ?? offset;
    node = pair ? pair.value : marker;
  }
  return offset;
}

export function parseBudgetFile(saved: string, file: string): Plan {
  const text = tidy(saved);
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => Math.max(1, lineCounter.linePos(offset).line);
  const refuse = (offset: number, cause: string): never => {
    throw new AnatomyError(printable(`${file}, line ${lineAt(offset)}: ${cause}`));
  };
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false, logLevel: 'error' });
  visit(document, {
    Alias: (_, { source, range }) => {
      if (text.includes(`&${source}`) && source !== '') return;
      refuse(range?.[0] ?? 0, `YAML reads *${source} as a reference. ${QUOTE_THE_PATTERN}`);
    },
    Scalar: (_, { type, source, range }) => {
      if (source?.includes(UNDECODED)) refuse(range?.[0] ?? 0, 'this is not UTF-8. Save the file as UTF-8.');
      if (type !== 'PLAIN' || !CURLY_QUOTED.test(source ?? '')) return;
      refuse(range?.[0] ?? 0, `${source} is in curly quotes. Type straight ones.`);
    },
  });
  for (const { code, message, pos } of document.errors) {
    if (code === 'MULTIPLE_DOCS') refuse(pos[0], 'a second YAML document starts here. Keep all budgets in one list.');
    if (code === 'DUPLICATE_KEY') refuse(pos[0], 'this name is given twice. A new budget starts with "- ".');
    const line = text.split('\n')[lineAt(pos[0]) - 1] ?? '';
    refuse(pos[0], `${message.replace(/\.$/, '')}.${/match:\s*[^\s'"]/.test(line) ? ` ${QUOTE_THE_PATTERN}` : ''}`);
  }
  if (document.contents === null) refuse(0, 'the file holds no budgets. "check --init" writes some to start from.');
  let written: unknown;
  try {
    written = document.toJS();
  } catch (error) {
    refuse(0, `${(error as Error).message}.`);
  }
  const plan = planBudgets(written, { file, lineOf: (steps) => lineAt(offsetOf(document, steps)) });
  const { baseline } = plan;
  if (baseline === undefined || baseline.includes('://') || path.isAbsolute(baseline)) return plan;
  return { ...plan, baseline: path.join(path.dirname(file), baseline) };
}

/** A code page that cannot be told is left undecoded, which is refused anywhere but in a comment. */
function decode(bytes: Buffer): string {
  const isAmbiguous = !markedEncoding(bytes) && NOT_WESTERN.test(bytes.toString('latin1'));
  return isAmbiguous ? bytes.toString() : decodeText(bytes);
}

export function readBudgetFile(file: string): Plan {
  return parseBudgetFile(decode(readSmallFile(file, LARGEST_BUDGET_FILE, 'a budget file')), file);
}
