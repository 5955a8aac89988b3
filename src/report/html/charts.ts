/** The parts that pages are put together from. Charts are plain elements, sized in percent, so they need no script. */
import type { Band } from '../../analysis/report.js';
import { formatBytes, formatPercent, plural } from '../../base/figures.js';
import type { Tone } from '../document.js';
import { type Content, cssShare, html, type Markup, tip } from './markup.js';

/** An index into the palette `--c0` to `--c8`. */
export type Colour = number;
export const GREY: Colour = 8;
const [KEYS_COLOUR, MEMORY_COLOUR] = [GREY, 0];
const MOST_AXIS_LABELS = 8;

export interface Headline {
  readonly name: string;
  readonly figure: string;
  readonly remark: string;
  readonly tone?: Tone;
}

export interface Part {
  readonly name: string;
  readonly bytes: number;
  readonly meaning: string;
  readonly colour: Colour;
}

export const paint = (colour: Colour): string => `--c:var(--c${colour})`;
const swatch = (colour: Colour): Markup => html`<i class="swatch" style="${paint(colour)}"></i>`;

export function section(title: string, about: string, content: Content): Markup {
  return html`<section><h2>${title}</h2>${about && html`<p class="about">${about}</p>`}${content}</section>`;
}

export function notices(lines: readonly string[], limit: number): Content {
  const items = lines.slice(0, limit).map((line) => html`<li>${line}</li>`);
  const rest = lines.length > limit && html`<li>… and ${plural(lines.length - limit, 'more', 'more')}.</li>`;
  return lines.length > 0 && html`<section class="notice"><h2>Keep in mind</h2><ul>${items}${rest}</ul></section>`;
}

export function headlines(list: readonly Headline[]): Markup {
  const cards = list.map(
    ({ name, figure, remark, tone }) =>
      html`<div><dt>${name}</dt><dd class="${tone}">${figure}</dd><dd>${remark}</dd></div>`,
  );
  return html`<dl class="figures">${cards}</dl>`;
}

export function legend(entries: readonly (readonly [name: string, colour: Colour])[]): Markup {
  return html`<ul class="legend">${entries.map(([name, colour]) => html`<li>${swatch(colour)}${name}</li>`)}</ul>`;
}

/** One bar, cut into parts that add up to the whole. */
export function splitBar(parts: readonly Part[]): Markup {
  const whole = parts.reduce((sum, part) => sum + part.bytes, 0);
  const pieces = parts
    .filter((part) => part.bytes > 0)
    .map(
      ({ name, bytes, colour }) =>
        html`<i style="${paint(colour)};width:${cssShare(bytes, whole)}" ${tip(name, formatBytes(bytes))}></i>`,
    );
  const entries = parts.map(
    ({ name, bytes, meaning, colour }) => html`<div>
      <dt>${swatch(colour)}${name}</dt>
      <dd><b>${formatBytes(bytes)}</b> · ${formatPercent(bytes, whole)}</dd>
      <dd>${meaning}</dd>
    </div>`,
  );
  return html`<div class="split" aria-hidden="true">${pieces}</div><dl class="parts">${entries}</dl>`;
}

/** For each band, its share of the keys beside its share of the memory. */
export function histogram(bands: readonly Band[], labelOf: (band: Band) => string): Markup {
  const keys = bands.reduce((sum, band) => sum + band.keys, 0);
  const bytes = bands.reduce((sum, band) => sum + band.allocated, 0);
  const tallest = Math.max(...bands.flatMap((band) => [band.keys / keys, band.allocated / bytes]));
  const labelEvery = Math.ceil(bands.length / MOST_AXIS_LABELS);
  const column = (share: number, colour: Colour): Content =>
    share > 0 && html`<i style="${paint(colour)};height:${cssShare(share, tallest)}"></i>`;
  const columns = bands.map((band, at) => {
    const lines = [
      band.name,
      `${plural(band.keys, 'key')} (${formatPercent(band.keys, keys)})`,
      `${formatBytes(band.allocated)} (${formatPercent(band.allocated, bytes)})`,
    ];
    return html`<div class="band" role="img" aria-label="${lines.join(', ')}" ${band.keys > 0 && html`tabindex="0"`} ${tip(...lines)}>
      <div>${column(band.keys / keys, KEYS_COLOUR)}${column(band.allocated / bytes, MEMORY_COLOUR)}</div>
      <small>${at % labelEvery === 0 && labelOf(band)}</small>
    </div>`;
  });
  const key = legend([
    ['share of keys', KEYS_COLOUR],
    ['share of memory', MEMORY_COLOUR],
  ]);
  return html`<div class="histogram"><small>${formatPercent(tallest, 1)}</small>${columns}</div>${key}`;
}
