/** Reads the settings that bear on memory from a redis.conf and the files that it includes. */
import fs from 'node:fs';
import path from 'node:path';
import { AnatomyError } from '../base/error.js';
import { reading } from '../base/file-error.js';
import { Glob } from '../base/glob.js';
import { readSmallFile } from '../base/small-file.js';
import { DEEPEST_INCLUDE, LARGEST_SETTINGS_FILE, MOST_INCLUDED_FILES } from '../base/source-limits.js';
import { splitWords } from '../base/split-words.js';
import { closestName } from '../base/suggest.js';
import { printable, quote } from '../base/text.js';
import { decodeText } from '../base/text-encoding.js';
import { isOtherSetting } from './other-settings.js';
import { PROFILES } from './profiles/index.js';
import { findSetting, MEMORY_SETTING_NAMES } from './setting-specs.js';

/** A name this close to one that bears on memory is a typo. Any other unknown name may be a fork's or a newer one. */
const TYPO_EDITS = 2;
const NUMBERED_REPLY = /^\s*\d+\) (".*")\s*$/;

interface Directive {
  readonly line: number;
  readonly text: string;
}

/** The output of `CONFIG GET *` has a name on one line and its value on the next. */
function directivesOf(text: string): Directive[] {
  const lines = text
    .split(/\r\n|\n|\r/)
    .map((line) => (NUMBERED_REPLY.exec(line)?.[1] ?? line).normalize('NFKC').trim());
  const isBareName = (line: string): boolean => /^"?[a-z][\w.-]*"?$/.test(line);
  const pairs = lines.slice(0, lines.findLastIndex(Boolean) + 1);
  if (pairs.length > 1 && pairs.every((line, at) => at % 2 === 1 || isBareName(line))) {
    return pairs.flatMap((name, at) =>
      at % 2 === 1 ? [] : [{ line: at + 1, text: `${name} ${pairs[at + 1] ?? ''}` }],
    );
  }
  return lines.flatMap((line, at) => (line === '' || line.startsWith('#') ? [] : [{ line: at + 1, text: line }]));
}

/** A server resolves a relative path from where it runs. A copied file is likelier to have its includes beside it. */
function includedFiles(pattern: string, from: string): string[] {
  const folder = path.dirname(from);
  const places = [path.resolve(folder, pattern), path.resolve(pattern)];
  if (!/[*?[]/.test(path.basename(pattern))) return [places.find((place) => fs.existsSync(place)) ?? places[0]];
  const parent = places.map((place) => path.dirname(place)).find((place) => fs.existsSync(place));
  if (parent === undefined) return [];
  const glob = new Glob(Buffer.from(path.basename(pattern)));
  return reading(parent, () => fs.readdirSync(parent))
    .filter((name) => !name.startsWith('.') && glob.matches(Buffer.from(name)))
    .sort()
    .map((name) => path.join(parent, name));
}

class ConfigReader {
  /** In the order in which they take effect. */
  readonly settings: [string, string][] = [];
  recognised = 0;
  unrecognised = 0;
  private files = 0;

  read(file: string, includedBy: readonly string[]): void {
    this.files++;
    const text = decodeText(readSmallFile(file, LARGEST_SETTINGS_FILE, 'a redis.conf'));
    if (/\0[^\0]/.test(text)) throw new AnatomyError(`${printable(file)} is not a redis.conf: it is not text.`);
    const chain = [...includedBy, path.resolve(file)];
    for (const directive of directivesOf(text)) {
      try {
        this.take(directive.text, chain);
      } catch (error) {
        if (!(error instanceof AnatomyError)) throw error;
        throw new AnatomyError(`${printable(file)}, line ${directive.line}: ${error.message}`);
      }
    }
  }

  /** Only a line that bears on memory is ever repeated in a message: another may hold a password. */
  private take(text: string, chain: readonly string[]): void {
    const name = (/^["']?([^\s"'=:]*)/.exec(text) as RegExpExecArray)[1].toLowerCase();
    const spec = findSetting(name);
    if (!spec && !isOtherSetting(name)) {
      const meant = closestName(name.replaceAll('_', '-'), MEMORY_SETTING_NAMES, TYPO_EDITS);
      if (meant) throw new AnatomyError(`unknown setting "${printable(name)}". Did you mean ${meant}?`);
      this.unrecognised++;
      return;
    }
    this.recognised++;
    if (!spec && name !== 'include') return;
    const words = splitWords(Buffer.from(text.replace(/\s#[^"']*$/, '')).toString('latin1'));
    if (words === null) throw new AnatomyError(`the quotes in ${quote(Buffer.from(text))} are unbalanced.`);
    if (words.length !== 2 || words[0].toLowerCase() !== name) {
      throw new AnatomyError(`${quote(Buffer.from(text))} is not of the form "${name} VALUE".`);
    }
    const value = Buffer.from(words[1], 'latin1').toString();
    if (!spec) this.include(value, chain);
    else if (PROFILES.some((profile) => spec.parse(value, profile) !== null)) this.settings.push([name, value]);
    else {
      const widest = PROFILES.map((profile) => spec.expected(profile)).sort((a, b) => b.length - a.length)[0];
      throw new AnatomyError(`${name} cannot be "${printable(value)}": it takes ${widest}.`);
    }
  }

  private include(pattern: string, chain: readonly string[]): void {
    if (chain.length > DEEPEST_INCLUDE) throw new AnatomyError(`includes are nested over ${DEEPEST_INCLUDE} deep.`);
    for (const file of includedFiles(pattern, chain[chain.length - 1])) {
      if (chain.includes(file)) throw new AnatomyError(`${printable(file)} includes itself.`);
      if (this.files > MOST_INCLUDED_FILES) throw new AnatomyError(`over ${MOST_INCLUDED_FILES} files are included.`);
      this.read(file, chain);
    }
  }
}

/** The file's settings as names and values. Of two for one setting, the later wins. */
export function readConfigFile(file: string): [string, string][] {
  const reader = new ConfigReader();
  reader.read(file, []);
  if (reader.recognised === 0 && reader.unrecognised > 0) {
    throw new AnatomyError(`${printable(file)} is not a redis.conf: none of its lines begins with a setting's name.`);
  }
  return reader.settings;
}
