/**
 * An inspection for a terminal. The first time that a field comes, it has a line of its own and is explained. A group
 * whose fields have all been explained takes one line, in which colours tie each name to its bytes.
 *
 *      6  84                       field[0].encoding   string of 4   a string follows, and its length
 *      …
 *     12  83 41 64 61 04           value[0]            "Ada"         encoding string of 3 · backlen 4
 */
import type { ChalkInstance } from 'chalk';
import { printable } from '../../base/text.js';
import type { Allocation, Field, Inspection, Role } from '../../inspect/inspection.js';
import { heading, paragraph, toned } from '../document.js';
import { painter, renderTerminal, type Terminal } from '../terminal.js';
import { shorten, widthOf } from '../text-width.js';
import { allocationName, allocationSize, drawnBytes, groupsOf, legendOf, valueText } from './cells.js';
import { type Ink, type Piece, pack, piece, wordsOf } from './flow.js';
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
const NAME_WIDTH = 14;
const VALUE_WIDTH = 16;
/** In a narrower column, an explanation that needs more than one line goes under the field's name. */
const NARROWEST_REMARK = 36;
/** Below this width, a line has half the bytes. */
const NARROW_TERMINAL = 72;
const BYTES_PER_LINE = 8;
const WIDEST_VIEW = 120;

/** What stands to the right of some bytes. */
interface Note {
  readonly name: Piece;
  readonly value: Piece;
  readonly remark: readonly Piece[];
}

class ByteView {
  private readonly lines: string[] = [];
  private readonly explained = new Set<string>();
  private readonly chalk: ChalkInstance;
  private readonly width: number;
  private readonly perLine: number;
  private readonly offsetWidth: number;

  constructor(terminal: Terminal, allocations: readonly Allocation[]) {
    this.chalk = painter(terminal);
    this.width = Math.min(terminal.width, WIDEST_VIEW);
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
    for (const fields of groupsOf(allocation.fields)) {
      const { group } = fields[0];
      if (group !== undefined && fields.every(({ about }) => this.explained.has(about)))
        this.addRow(fields, [this.groupNote(group, fields)]);
      else for (const [at, field] of fields.entries()) this.addRow([field], this.fieldNotes(field, at));
    }
  }

  private remarkOnce(about: string): Piece[] {
    if (this.explained.has(about)) return [];
    this.explained.add(about);
    return wordsOf(about, this.chalk.dim);
  }

  private fieldNotes(field: Field, placeInGroup: number): Note[] {
    const { name, group, role, bits, about } = field;
    const ink = this.ink(role);
    if (bits) {
      return bits.map((bit) => ({
        name: piece(`${bit.name}:${bit.width}`, ink),
        value: piece(valueText(bit)),
        remark: this.remarkOnce(bit.about),
      }));
    }
    const note = {
      name: piece(group ? ` ${name}` : name, ink),
      value: this.valueOf(field),
      remark: this.remarkOnce(about),
    };
    if (group && placeInGroup === 0) this.lines.push(this.margin() + group);
    return [note];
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
    return piece(printable(valueText(field)), ink);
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

  private noteLines({ name, value, remark }: Note): string[] {
    const room = Math.max(NAME_WIDTH, this.width - this.margin().length);
    const padded = (part: Piece, width: number): Piece => {
      const padding = ' '.repeat(Math.max(1, width - part.width));
      return { ...part, painted: part.painted + padding, width: part.width + padding.length };
    };
    const first = padded(name, NAME_WIDTH);
    const second =
      value.width === 0 ? [] : [padded(value, room < NAME_WIDTH + VALUE_WIDTH + NARROWEST_REMARK ? 0 : VALUE_WIDTH)];
    const hang = room - first.width > NAME_WIDTH ? first.width + 1 : GAP.length;
    return pack([first, ...second, ...remark], room, hang);
  }

  private addRow(fields: readonly Field[], notes: readonly Note[]): void {
    const left = this.hexLines(fields);
    const right = notes.flatMap((note) => this.noteLines(note));
    for (let row = 0; row < Math.max(left.length, right.length); row++)
      this.lines.push((left[row] ?? this.margin()) + (right[row] ?? ''));
  }
}

export function inspectionForTerminal(inspection: Inspection, terminal: Terminal, withWarnings: boolean): string {
  const blocks = [
    ...summaryBlocks(inspection, withWarnings),
    heading('Bytes'),
    paragraph(toned('faint', legendOf(inspection).join(' · '))),
  ];
  return renderTerminal(blocks, terminal) + new ByteView(terminal, inspection.allocations).text();
}
