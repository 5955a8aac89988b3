/**
 * An inspection for a terminal. The first time that a field comes, it has a line of its own and is explained. A group
 * whose fields have all been explained takes one line, in which colours tie each name to its bytes.
 *
 *                                  field[0]
 *      6  84                       ├ encoding   str(4)        a string follows, and its length
 *      7  6e 61 6d 65              ├ data       "name"        the bytes as they were written
 *     11  05                       └ backlen    5             size of this entry, to walk back
 *     12  83 41 64 61 04           value[0]     "Ada"         encoding str(3), backlen 4
 */
import type { ChalkInstance } from 'chalk';
import { printable } from '../../base/text.js';
import type { Allocation, Field, Inspection, Role } from '../../inspect/inspection.js';
import { heading, paragraph, toned } from '../document.js';
import { painter, renderTerminal, type Terminal } from '../terminal.js';
import { shorten, widthOf } from '../text-width.js';
import { allocationName, allocationSize, drawnBytes, groupsOf, legendOf, valueText } from './cells.js';
import { type Ink, type Piece, pack, padded, piece, wordsOf } from './flow.js';
import { summaryBlocks } from './summary.js';

const COLOURS = {
  tag: 'yellow',
  size: 'cyan',
  data: 'green',
  pointer: 'magenta',
  state: 'blue',
  unused: 'dim',
} as const;
const INDENT = '  ';
const GAP = '  ';
const NAME_WIDTH = 13;
const VALUE_WIDTH = 14;
/** From this width on, an explanation stands beside its field. Below it, under the allocation. */
const ROOMY_TERMINAL = 100;
/** Below this width, a line has half the bytes. */
const NARROW_TERMINAL = 72;
const BYTES_PER_LINE = 8;
const BINARY_WIDTH = 48;
const WIDEST_VIEW = 120;

/** What stands to the right of some bytes. */
interface Note {
  readonly name: Piece;
  readonly value: Piece;
  readonly remark: readonly Piece[];
}

interface Row {
  readonly fields: readonly Field[];
  readonly notes: readonly Note[];
}

interface Columns {
  readonly name: number;
  readonly value: number;
}

class ByteView {
  private readonly lines: string[] = [];
  private readonly explained = new Set<string>();
  private readonly chalk: ChalkInstance;
  private readonly glossary: Piece[] = [];
  private readonly width: number;
  private readonly roomy: boolean;
  private readonly perLine: number;
  private readonly offsetWidth: number;

  constructor(terminal: Terminal, allocations: readonly Allocation[]) {
    this.chalk = painter(terminal);
    this.width = Math.min(terminal.width, WIDEST_VIEW);
    this.roomy = terminal.width >= ROOMY_TERMINAL;
    this.perLine = terminal.width < NARROW_TERMINAL ? BYTES_PER_LINE / 2 : BYTES_PER_LINE;
    const shown = allocations.filter(({ count }) => count === undefined);
    this.offsetWidth = String(shown.reduce((most, { allocated }) => Math.max(most, allocated), 0)).length;
    for (const allocation of shown) this.addAllocation(allocation);
    const folded = allocations.filter(({ count }) => count !== undefined);
    if (folded.length > 0) this.lines.push('');
    for (const allocation of folded) this.addHeading(allocation, this.chalk.dim);
  }

  text(): string {
    return this.lines.map((line) => `${line.trimEnd()}\n`).join('');
  }

  private ink(role: Role): Ink {
    return this.chalk[COLOURS[role]];
  }

  private addHeading(allocation: Allocation, ink: Ink): void {
    const size = allocationSize(allocation);
    const name = shorten(printable(allocationName(allocation)), this.width - size.length - INDENT.length - GAP.length);
    this.lines.push(INDENT + ink(name) + GAP + this.chalk.dim(size));
  }

  private addAllocation(allocation: Allocation): void {
    this.lines.push('');
    this.addHeading(allocation, this.chalk.bold);
    const rows = groupsOf(allocation.fields).flatMap((fields) => this.rowsOf(fields));
    const notes = rows.flatMap((row) => row.notes);
    const widest = (pieces: Piece[], least: number): number =>
      pieces.reduce((most, { width }) => Math.max(most, width), least);
    const values = notes
      .filter(({ value, remark }) => remark.length > 0 && value.width <= VALUE_WIDTH)
      .map(({ value }) => value);
    const { roomy } = this;
    const columns = {
      name: widest(
        notes.map(({ name }) => name),
        roomy ? NAME_WIDTH : 0,
      ),
      value: widest(values, roomy ? VALUE_WIDTH : 0),
    };
    for (const row of rows) this.addRow(row, columns);
    if (this.glossary.length === 0) return;
    const bar = `${INDENT}${this.chalk.dim('│')} `;
    for (const line of pack(this.glossary.splice(0), this.width - widthOf(bar), 0)) this.lines.push(bar + line);
  }

  private rowsOf(fields: readonly Field[]): Row[] {
    const { group } = fields[0];
    if (group !== undefined && fields.every(({ about }) => this.explained.has(about))) {
      return [{ fields, notes: [this.groupNote(group, fields)] }];
    }
    const caption = { fields: [], notes: [{ name: piece(group ?? ''), value: piece(''), remark: [] }] };
    const rows = fields.map((field, at) => ({
      fields: [field],
      notes: this.fieldNotes(field, at === fields.length - 1),
    }));
    return group === undefined ? rows : [caption, ...rows];
  }

  /** What goes beside a field. Where there is no room for that, it goes into the glossary instead. */
  private remarkOnce(name: string, about: string, ink: Ink): Piece[] {
    if (this.explained.has(about)) return [];
    this.explained.add(about);
    if (this.roomy) return wordsOf(about, this.chalk.dim);
    const [first, ...words] = wordsOf(`${about}.`, this.chalk.dim);
    this.glossary.push(
      { painted: `${ink(`${name}:`)} ${first.painted}`, width: name.length + 2 + first.width },
      ...words,
    );
    return [];
  }

  private fieldNotes(field: Field, endsGroup: boolean): Note[] {
    const { name, group, role, bits, about } = field;
    const ink = this.ink(role);
    if (bits) {
      return bits.map((bit) => ({
        name: piece(`${bit.name}:${bit.width}`, ink),
        value: piece(valueText(bit)),
        remark: this.remarkOnce(bit.name, bit.about, ink),
      }));
    }
    const twig = group === undefined ? '' : endsGroup ? '└ ' : '├ ';
    const label = { painted: this.chalk.dim(twig) + ink(name), width: twig.length + name.length };
    return [{ name: label, value: this.valueOf(field), remark: this.remarkOnce(name, about, ink) }];
  }

  private groupNote(group: string, fields: readonly Field[]): Note {
    const main = fields.find(({ role }) => role === 'data') ?? (fields.length === 1 ? fields[0] : undefined);
    const others = fields.filter((field) => field !== main && field.value !== null && field.name !== 'terminator');
    const remark = others.map((field, at) => {
      const [name, value] = [field.name, printable(valueText(field)) + (at < others.length - 1 ? ',' : '')];
      return {
        width: name.length + 1 + widthOf(value),
        painted: `${this.ink(field.role)(name)} ${this.chalk.dim(value)}`,
      };
    });
    return { name: piece(group), value: main ? this.valueOf(main) : piece(''), remark };
  }

  private valueOf(field: Field): Piece {
    const ink =
      field.role === 'data'
        ? this.ink('data')
        : field.value === null || field.role === 'unused'
          ? this.chalk.dim
          : undefined;
    const text = printable(valueText(field));
    // Bytes that are mostly no text read better in the hex column than as escapes.
    const isBinary = field.text && text.length > (field.hex?.length ?? 0) && text.length > BINARY_WIDTH;
    return piece(isBinary ? shorten(text, BINARY_WIDTH) : text, ink);
  }

  /** All that is left of the names. */
  private margin(): string {
    return ' '.repeat(INDENT.length + this.offsetWidth + GAP.length + 3 * this.perLine - 1 + GAP.length);
  }

  private hexLines(fields: readonly Field[]): string[] {
    const lines: string[] = [];
    let cells: string[] = [];
    let [start, used] = [fields[0].offset, 0];
    const flush = (next: number): void => {
      const offset = this.chalk.dim(String(start).padStart(this.offsetWidth));
      if (used > 0) lines.push(INDENT + offset + GAP + cells.join(' ') + '   '.repeat(this.perLine - used) + GAP);
      [cells, start, used] = [[], next, 0];
    };
    for (const field of fields) {
      const { pairs, omitted } = drawnBytes(field);
      const cut = field.hex === null && pairs.length > 0 ? pairs.slice(1) : pairs;
      const marks = omitted > 0 ? [...cut, '… '] : pairs;
      const ink =
        field.hex === null && field.role !== 'unused' ? this.chalk[COLOURS[field.role]].dim : this.ink(field.role);
      for (let at = 0; at < marks.length; ) {
        const run = marks.slice(at, at + this.perLine - used);
        cells.push(ink(run.join(' ')));
        at += run.length;
        used += run.length;
        if (used === this.perLine) flush(field.offset + at);
      }
      if (omitted > 0) flush(field.offset + field.length);
    }
    flush(0);
    return lines;
  }

  private noteLines({ name, value, remark }: Note, columns: Columns): string[] {
    const room = Math.max(NAME_WIDTH, this.width - this.margin().length);
    const head = [padded(name, columns.name), ...(value.width === 0 ? [] : [padded(value, columns.value)])];
    const hang = room - head[0].width > NAME_WIDTH ? head[0].width + 1 : GAP.length;
    const beside = pack([...head, ...remark], room, hang);
    if (beside.length === 1 || remark.length === 0) return beside;
    const below = pack([piece(' '), ...remark], room, GAP.length);
    return [...pack(head, room, hang), ...below];
  }

  private addRow({ fields, notes }: Row, columns: Columns): void {
    const left = fields.length === 0 ? [] : this.hexLines(fields);
    const right = notes.flatMap((note) => this.noteLines(note, columns));
    for (let row = 0; row < Math.max(left.length, right.length); row++)
      this.lines.push((left[row] ?? this.margin()) + (right[row] ?? ''));
  }
}

export function inspectionForTerminal(inspection: Inspection, terminal: Terminal, withWarnings: boolean): string {
  const blocks = [
    ...summaryBlocks(inspection, withWarnings),
    heading('Bytes'),
    paragraph(toned('faint', legendOf(inspection))),
  ];
  return renderTerminal(blocks, terminal) + new ByteView(terminal, inspection.allocations).text();
}
