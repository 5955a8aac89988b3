/** Turns each row of a dataset into the commands that an application would send for it. */
import { AnatomyError } from '../../base/error.js';
import { formatCount, plural } from '../../base/figures.js';
import { didYouMean } from '../../base/suggest.js';
import type { Player } from '../commands/player.js';
import type { DatasetMapping } from '../options.js';
import { columnIndex, jsonOf, quoteText, type Row, type RowSink, storedText } from './row.js';
import { scoreOf } from './score.js';
import { ROW_NUMBER, Template } from './template.js';

const SHOWN_COLUMNS = 20;
const SHOWN_BYTES_OF_ROW = 60;
const POINT_OR_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;
const NOT_ASCII = /[^\0-\x7f]/;

/** Why a row makes no key. It is no `Error`, since every row of a million may throw one. */
class RowFault {
  constructor(readonly reason: string) {}
}

/** The engine's form of a text: its UTF-8, one character a byte. */
const bytesOf = (text: string): string => (NOT_ASCII.test(text) ? Buffer.from(text).toString('latin1') : text);

export function listColumns(names: readonly string[]): string {
  const shown = names.slice(0, SHOWN_COLUMNS).map((name) => quoteText(name, SHOWN_BYTES_OF_ROW));
  return shown.join(', ') + (names.length > SHOWN_COLUMNS ? ' …' : '');
}

export class RowMapper implements RowSink {
  readonly columns: readonly string[];
  private readonly key: Template;
  private readonly value: Template | null = null;
  private readonly score: Template | null = null;
  /** The columns that a hash keeps, or null for all. */
  private readonly fields: readonly string[] | null = null;
  private rows = 0;
  private written = 0;
  private firstFault: string | null = null;
  private repeats = 0;
  private firstRepeat = '';
  private hasDates = false;
  /** Where spreadsheets write semicolons, they group thousands with a point. */
  private doubtsPoints = false;
  /** The names in the first row of a file whose rows may differ, for a message. */
  private firstNames: readonly string[] = [];
  private readonly neverSeen: Set<string>;

  constructor(
    private readonly mapping: DatasetMapping,
    private readonly player: Player,
  ) {
    const { as, key, value, score } = mapping;
    if (as === 'zset' && score === undefined) throw new AnatomyError('--as zset needs --score, with a column.');
    if (as !== 'zset' && score !== undefined) throw new AnatomyError('--score goes with --as zset only.');
    this.key = Template.parse(key, '--key');
    if (score !== undefined) this.score = Template.parseOrColumn(score, '--score');
    if (value !== undefined && as !== 'hash') this.value = Template.parseOrColumn(value, '--value');
    else if (value !== undefined) this.fields = value.split(',').map((name) => name.trim().replace(/^\{(.*)\}$/, '$1'));
    const named = [this.key.columns, this.value?.columns, this.score?.columns, this.fields].flatMap((of) => of ?? []);
    this.columns = [...new Set(named)].filter((column) => column !== ROW_NUMBER);
    this.neverSeen = new Set(this.columns);
  }

  beginTable(names: readonly string[], delimiter: string): void {
    this.doubtsPoints = delimiter === ';';
    const missing = this.columns.find((column) => columnIndex(names, column) < 0);
    if (missing !== undefined) throw this.noSuchColumn(missing, names);
    this.neverSeen.clear();
  }

  take(row: Row, name?: string): void {
    const { player } = this;
    if (this.rows === 0) this.firstNames = row.names;
    for (const column of this.neverSeen) if (row.get(column) !== undefined) this.neverSeen.delete(column);
    let args: string[];
    try {
      args = this.commandFor(row, name ?? String(this.rows + 1)).map(bytesOf);
    } catch (fault) {
      if (!(fault instanceof RowFault)) throw fault;
      this.reject(row, fault.reason);
      return;
    }
    this.count();
    this.written++;
    const { as, ttlSeconds } = this.mapping;
    const keysBefore = player.session.db.size;
    player.run(args);
    if ((as === 'hash' || as === 'string') && player.session.db.size === keysBefore && this.repeats++ === 0) {
      this.firstRepeat = player.place();
    }
    if (ttlSeconds !== undefined && as !== 'string') player.run(['EXPIRE', args[1], String(ttlSeconds)]);
  }

  reject(row: Row, reason: string): void {
    this.count();
    const shown = `the row ${quoteText(row.cells.map(storedText).join(', '), SHOWN_BYTES_OF_ROW)}`;
    this.firstFault ??= `${this.player.place()}, ${shown}: ${reason}`;
    this.player.reject(shown, reason, 'the row');
  }

  finish(): void {
    const { player } = this;
    const [missing] = this.neverSeen;
    if (this.rows === 0) throw new AnatomyError(`${player.name} has no rows of data.`);
    if (missing !== undefined) throw this.noSuchColumn(missing, this.firstNames);
    if (this.written === 0) throw new AnatomyError(`No row makes a key. The first is at ${this.firstFault}.`);
    if (this.hasDates) player.warn(`${player.name}: the dates that --score names were stored as Unix seconds.`);
    if (this.repeats > 0) {
      player.warn(
        `${formatCount(this.repeats)} of ${plural(this.rows, 'row')} wrote over a key that was there already, the ` +
          `first at ${this.firstRepeat}. For a key a row, put a unique column or {${ROW_NUMBER}} in --key.`,
      );
    }
  }

  private count(): void {
    this.rows++;
    this.player.tally.rows++;
  }

  private commandFor(row: Row, rowName: string): string[] {
    const textOf = (column: string): string => {
      const cell = column === ROW_NUMBER ? rowName : (row.get(column) ?? null);
      if (cell === null) throw new RowFault(`it has no ${quoteText(column)}`);
      return storedText(cell);
    };
    const filledTextOf = (column: string): string => {
      const text = textOf(column);
      if (text === '') throw new RowFault(`its ${quoteText(column)} is empty`);
      return text;
    };
    const { as, ttlSeconds } = this.mapping;
    const key = this.key.fill(filledTextOf);
    // HSET takes several fields only from Redis 4.0 on.
    if (as === 'hash') return ['HMSET', key, ...this.fieldsOf(row)];
    const isBare = row.cells.length === 1 && this.columns.length === 0;
    const value = this.value?.fill(textOf) ?? (isBare ? storedText(row.cells[0]) : jsonOf(row));
    if (this.score) return ['ZADD', key, this.scoreIn(this.score.fill(filledTextOf)), value];
    if (as !== 'string') return [as === 'list' ? 'RPUSH' : 'SADD', key, value];
    return ttlSeconds === undefined ? ['SET', key, value] : ['SET', key, value, 'EX', String(ttlSeconds)];
  }

  /** A hash has no null, so a client leaves such a field out. */
  private fieldsOf(row: Row): string[] {
    const names = this.fields ?? row.names;
    const flat: string[] = [];
    for (let at = 0; at < names.length; at++) {
      const cell = this.fields ? (row.get(names[at]) ?? null) : row.cells[at];
      if (cell !== null) flat.push(names[at], storedText(cell));
    }
    if (flat.length === 0) throw new RowFault('it has no field to store');
    return flat;
  }

  private scoreIn(cell: string): string {
    const score = scoreOf(cell);
    if ('fault' in score) throw new RowFault(`its score ${score.fault}`);
    if (this.doubtsPoints && POINT_OR_THOUSANDS.test(cell)) {
      this.doubtsPoints = false;
      this.player.warn(`${this.player.place()}: the point in the score was read as a decimal point.`);
    }
    this.hasDates ||= score.isDate === true;
    return score.text;
  }

  private noSuchColumn(column: string, names: readonly string[]): AnatomyError {
    const fault = `${this.player.name} has no column ${quoteText(column)}.`;
    const advice = didYouMean(column, names) || ' In a table without a header, name columns by number: {1}.';
    return new AnatomyError(`${fault} Its columns are ${listColumns(names)}.${advice}`);
  }
}
