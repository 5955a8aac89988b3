/** An inspection as a page. Each field is a tile with its bytes, name and value, and explains itself on hover and focus. */
import { describeTarget } from '../../analysis/target-text.js';
import { formatCount, plural } from '../../base/figures.js';
import type { Allocation, Branch, Field, Inspection, Role } from '../../inspect/inspection.js';
import { sectionsOf } from '../html/blocks.js';
import { type Content, clip, cssShare, html, type Markup, tip } from '../html/markup.js';
import { renderPage } from '../html/page.js';
import { allocationName, allocationSize, drawnBytes, groupsOf, legendOf, valueText } from './cells.js';
import { exactBytes, keyFacts, reasonBlocks } from './summary.js';

/** For each row that the frame allows a list, so that the page can shrink to its limit. */
const FIELDS_PER_ROW = 5;
const BYTES_PER_ROW = 16;
const ROLES: Readonly<Record<Role, string>> = {
  tag: 'type or flags',
  size: 'length or count',
  data: 'data',
  pointer: 'pointer',
  state: 'other state',
  unused: 'unused',
};

const STYLE = `
.is-tag { --c: light-dark(#935a00, #f0b44c) } .is-size { --c: light-dark(#0b6f86, #5ccfe6) } .is-state { --c: var(--accent) }
.is-data { --c: var(--good) } .is-pointer { --c: light-dark(#8a3fb8, #d59bf6) } .is-unused { --c: var(--faint) }
h3 { margin: 22px 0 8px; font-size: 14px; overflow-wrap: anywhere } h3 span { margin-left: 8px; font-weight: 400 }
.fields, .run > div { display: flex; flex-wrap: wrap; gap: 8px 3px; align-items: start }
.run { min-width: 0; margin-right: 4px }
.run > b { display: block; margin-top: 3px; border-top: 2px solid var(--line); font-size: 11px; color: var(--faint); text-align: center }
.field { max-width: 100%; padding: 5px 7px; border-radius: 6px; background: color-mix(in srgb, var(--c) 11%, transparent); font-size: 12px; cursor: help }
.field:hover { background: color-mix(in srgb, var(--c) 24%, transparent) }
.field > * { display: block; max-width: 48ch; overflow-wrap: anywhere }
.field > code { color: var(--c); font-size: 13px } .field.unknown > code { opacity: .6 }
.field.is-unused { background: none; box-shadow: inset 0 0 0 1px var(--line) }
.field > span { color: var(--faint); unicode-bidi: isolate }
.tree td:first-child { padding-left: calc(10px + var(--depth) * 20px) } .tree td:last-child { width: 25% }`.replace(
  /\n/g,
  '',
);

function tile(field: Field, mostBytes: number): Markup {
  const { name, group, offset, length, role, hex, about, bits, chance } = field;
  const { pairs, omitted } = drawnBytes({ ...field, hex: hex?.slice(0, 2 * mostBytes) ?? null });
  const explanation = tip(
    group ? `${group}.${name}` : name,
    `${plural(length, 'byte')} at offset ${formatCount(offset)}`,
    ...(bits?.map((bit) => `${bit.name} (${plural(bit.width, 'bit')}) = ${valueText(bit)}: ${bit.about}`) ?? [about]),
    ...(hex === null && role !== 'unused' ? ['Only the running server knows these bytes.'] : []),
    ...(chance ? ['Chance decides this; here is one outcome.'] : []),
  );
  return html`<div class="field is-${role}${hex === null && ' unknown'}" tabindex="0" ${explanation}>
    <code>${[...pairs, ...(omitted > 0 ? ['…'] : [])].join(' ')}</code><b>${name}</b><span>${clip(valueText(field))}</span>
  </div>`;
}

function allocationMarkup(allocation: Allocation, fields: readonly Field[], mostBytes: number): Markup {
  const runs = groupsOf(fields).map((run) => {
    const tiles = run.map((field) => tile(field, mostBytes));
    return run[0].group ? html`<div class="run"><div>${tiles}</div><b>${run[0].group}</b></div>` : tiles;
  });
  return html`<h3>${allocationName(allocation)}<span class="faint">${allocationSize(allocation)}</span></h3>
    ${allocation.count === undefined && html`<div class="fields">${runs}</div>`}`;
}

function bytesSection(inspection: Inspection, rows: number): Markup {
  let room = rows * FIELDS_PER_ROW;
  const shown = inspection.allocations.map((allocation): Content => {
    const fields = allocation.fields.slice(0, Math.max(0, room));
    room -= allocation.fields.length;
    return fields.length > 0 && allocationMarkup(allocation, fields, rows * BYTES_PER_ROW);
  });
  return html`<section>
    <h2>Bytes</h2>
    <p class="about">Point at a field, or reach it with the Tab key, to have it explained. ${legendOf(inspection)}</p>
    <ul class="legend">${Object.entries(ROLES).map(([role, name]) => html`<li><i class="swatch is-${role}"></i>${name}</li>`)}</ul>
    ${shown}
    ${room < 0 && html`<p class="faint">${plural(-room, 'more field')} would not fit in a page. --format json has them.</p>`}
  </section>`;
}

function treeRows(branches: readonly Branch[], depth: number, total: number): Content {
  return branches.map(({ name, count, requested, allocated, children }) => [
    html`<tr style="--depth:${depth}">
      <td>${depth > 0 && html`<span class="faint">└ </span>`}<code>${name}</code></td>
      ${[count, requested, allocated, allocated - requested].map((figure) => html`<td class="number">${formatCount(figure)}</td>`)}
      <td><span class="meter"><i style="width:${cssShare(allocated, total)}"></i></span></td>
    </tr>`,
    treeRows(children, depth + 1, total),
  ]);
}

function treeSection({ tree, allocated }: Inspection): Markup {
  const titles = ['Count', 'Requested', 'Allocated', 'Rounding'].map((name) => html`<th class="number">${name}</th>`);
  return html`<section><h2>Allocations</h2><div class="scroll"><table class="tree">
    <thead><tr><th>Allocation</th>${titles}<th>Share</th></tr></thead><tbody>${treeRows(tree, 0, allocated)}</tbody>
  </table></div></section>`;
}

function figures({ allocated, exact, memoryUsage, payload, headers, spare, rounding }: Inspection): Markup {
  const about = exact ? '' : '~';
  const card = (name: string, figure: string, remark: string): Markup =>
    html`<div><dt>${name}</dt><dd>${figure}</dd><dd>${remark}</dd></div>`;
  const overhead = `${formatCount(headers)} headers, ${formatCount(spare)} spare, ${formatCount(rounding)} rounding`;
  return html`<dl class="figures">
    ${card('Allocated', about + exactBytes(allocated), 'what deleting the key frees')}
    ${card('Payload', exactBytes(payload), 'the name and the contents')}
    ${card('Overhead', about + exactBytes(allocated - payload), overhead)}
    ${memoryUsage !== null && card('MEMORY USAGE', about + exactBytes(memoryUsage), 'what the server answers')}
  </dl>`;
}

export function inspectionPage(inspection: Inspection): string {
  const { key, source, target, warnings } = inspection;
  return renderPage((rows) => ({
    kind: 'Anatomy of a key',
    subject: clip(key) || '(empty name)',
    facts: [...keyFacts(inspection), describeTarget(target), source],
    style: STYLE,
    body: [
      warnings.length > 0 &&
        html`<section class="notice"><ul>${warnings.map((warning) => html`<li>${warning}</li>`)}</ul></section>`,
      figures(inspection),
      sectionsOf(reasonBlocks(inspection), rows),
      treeSection(inspection),
      bytesSection(inspection, rows),
    ],
  }));
}
