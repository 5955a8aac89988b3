/** The histograms: keys by size, by time to live and by idle time. */
import type { Band, Report } from '../../analysis/report.js';
import { formatCount } from '../../base/figures.js';
import { type Block, heading } from '../document.js';
import { figureColumn, shareTable, textColumn } from './cells.js';

const MOST_SIZE_BANDS = 8;

function bandSection(name: string, column: string, bands: readonly Band[], { totals }: Report): Block[] {
  const rows = bands
    .filter((band) => band.keys > 0)
    .map((band) => ({ cells: [band.name, formatCount(band.keys)], bytes: band.allocated }));
  if (rows.length === 0) return [];
  return [heading(name), shareTable([textColumn(column), figureColumn('Keys')], rows, totals.usedMemory)];
}

/** Joins neighbours until the bands fit. */
function fewer(bands: readonly Band[]): Band[] {
  const step = Math.ceil(bands.length / MOST_SIZE_BANDS);
  const joined: Band[] = [];
  for (const [at, band] of bands.entries()) {
    const earlier = at % step === 0 ? undefined : joined.pop();
    joined.push({
      ...band,
      keys: band.keys + (earlier?.keys ?? 0),
      allocated: band.allocated + (earlier?.allocated ?? 0),
    });
  }
  return joined;
}

export function bandSections(report: Report): Block[] {
  const ttls = report.ttls.map((band) => (band.name === 'none' ? { ...band, name: 'no TTL' } : band));
  return [
    ...bandSection('Key sizes', 'Size', fewer(report.sizes), report),
    ...bandSection('Time to live', 'Time left', ttls, report),
    ...bandSection('Time since last use', 'Idle for', report.idle, report),
  ];
}
