/** The treemap of patterns. Each level is laid out here, in percent; the browser only chooses which one to show. */
import { hierarchy, treemap, treemapSquarify } from 'd3-hierarchy';
import type { PatternRow } from '../../analysis/report.js';
import { formatBytes, formatPercent, plural } from '../../base/figures.js';
import { KEY_TYPES } from '../../memory/key-record.js';
import { type Colour, GREY, legend, paint } from './charts.js';
import { clip, cssShare, html, type Markup, tip } from './markup.js';
import { type Branch, patternTree } from './pattern-tree.js';

interface Size {
  readonly width: number;
  readonly height: number;
}

interface Placed<T> extends Size {
  readonly item: T;
  readonly position: string;
}

/** The map's pixels on a wide screen. On another it stretches, and areas keep their shares. */
const FRAME: Size = { width: 1100, height: 420 };
const SMALLEST_PREVIEW_AREA = 12;
const SEVERAL_TYPES = 'several types';

const typeOf = ({ types }: PatternRow): string => (types.length === 1 ? types[0] : SEVERAL_TYPES);
const colourOf = ({ types }: PatternRow): Colour => (types.length === 1 ? KEY_TYPES.indexOf(types[0]) : GREY);

function place<T extends { readonly allocated: number }>(items: readonly T[], { width, height }: Size): Placed<T>[] {
  const shown = items.filter((item) => item.allocated > 0);
  const root = hierarchy<T | null>(null, (item) => (item === null ? shown : null)).sum((item) => item?.allocated ?? 0);
  const { children = [] } = treemap<T | null>().tile(treemapSquarify.ratio(1)).size([width, height])(root);
  return children.map(({ x0, x1, y0, y1 }, at) => ({
    item: shown[at],
    width: x1 - x0,
    height: y1 - y0,
    position: `left:${cssShare(x0, width)};top:${cssShare(y0, height)};width:${cssShare(x1 - x0, width)};height:${cssShare(y1 - y0, height)}`,
  }));
}

const label = (name: string, figures: string): Markup =>
  html`<span class="label"><b>${clip(name)}</b><span>${figures}</span></span>`;

function factsOf(row: PatternRow): string[] {
  return [
    `${row.types.join(', ')} as ${row.encodings.join(', ')}`,
    `${formatBytes(row.allocated / row.keys)} a key, ${formatPercent(row.keysWithTtl, row.keys)} with a TTL`,
  ];
}

/** The last level: what the bytes of one pattern are. */
function contentTiles(row: PatternRow): Markup[] {
  const data = Math.min(row.payload, row.allocated);
  const parts = [
    { name: 'Data', allocated: data, colour: colourOf(row) },
    { name: 'Overhead', allocated: row.allocated - data, colour: GREY },
  ];
  return place(parts, FRAME).map(({ item: { name, allocated, colour }, position }) => {
    const figures = `${formatBytes(allocated)} · ${formatPercent(allocated, row.allocated)}`;
    return html`<div class="tile" tabindex="0" style="${position};${paint(colour)}" ${tip(name, figures, ...factsOf(row))}>
      ${label(name, figures)}
    </div>`;
  });
}

class Levels {
  readonly markup: Markup[] = [];
  private count = 0;

  constructor(private readonly root: Branch) {
    this.add(root, []);
  }

  /** Returns the number of the level that shows `branch`. */
  private add(branch: Branch, above: readonly (readonly [id: number, name: string])[]): number {
    const id = this.count++;
    const trail = [...above, [id, branch.name] as const];
    const tiles =
      branch.children.length === 0
        ? contentTiles(branch.rows[0])
        : place(branch.children, FRAME).map((placed) => this.tile(placed, this.add(placed.item, trail)));
    const links = above.map(([to, name]) => html`<button type="button" data-zoom="${to}">${clip(name)}</button>›`);
    this.markup[id] = html`<div data-level="${id}" data-parent="${above.at(-1)?.[0]}" ${id > 0 && 'hidden'}>
      <nav class="trail" aria-label="Zoom">
        ${links}<b>${clip(branch.name)}</b>
        <span class="faint">${formatBytes(branch.allocated)} in ${plural(branch.keys, 'key')}</span>
      </nav>
      <div class="tiles">${tiles}</div>
    </div>`;
    return id;
  }

  private figuresOf({ allocated }: { readonly allocated: number }): string {
    return `${formatBytes(allocated)} · ${formatPercent(allocated, this.root.allocated)}`;
  }

  private tile(placed: Placed<Branch>, level: number): Markup {
    const { item: branch, position } = placed;
    const [first] = branch.rows;
    const isGroup = branch.children.length > 0;
    const lines = [
      clip(branch.name),
      `${this.figuresOf(branch)} of all, in ${plural(branch.keys, 'key')}`,
      ...(isGroup ? [plural(branch.rows.length, 'pattern')] : factsOf(first)),
    ];
    const look = isGroup
      ? html`class="tile group" style="${position}"`
      : html`class="tile" style="${position};${paint(colourOf(first))}"`;
    return html`<button type="button" ${look} data-zoom="${level}" aria-label="${lines[0]}" ${tip(...lines)}>
      ${label(branch.name, this.figuresOf(branch))}${isGroup && html`<span class="inside">${this.preview(placed)}</span>`}
    </button>`;
  }

  private preview(group: Placed<Branch>): Markup[] {
    return place(group.item.rows, group)
      .filter(({ width, height }) => width * height >= SMALLEST_PREVIEW_AREA)
      .map(
        ({ item: row, position }) =>
          html`<i style="${position};${paint(colourOf(row))}">${label(row.pattern, this.figuresOf(row))}</i>`,
      );
  }
}

export function patternTreemap(rows: readonly PatternRow[]): Markup {
  const colours = new Map(rows.map((row) => [typeOf(row), colourOf(row)]));
  return html`<div class="treemap">${new Levels(patternTree(rows)).markup}</div>${legend([...colours])}`;
}
