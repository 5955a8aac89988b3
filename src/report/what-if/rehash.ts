/** The next growth of the keyspace's tables, and what it would do to `maxmemory`. */
import type { RehashForecast, ScenarioResult } from '../../analysis/what-if/result.js';
import { formatBytes, formatCount, plural } from '../../base/figures.js';
import { type Block, code, heading, item, paragraph, type Span, toned } from '../document.js';
import { faint, figureColumn, nameColumn, textColumn, withoutEmptyColumns } from '../sections/cells.js';

const VERDICTS: Readonly<Record<NonNullable<RehashForecast['crosses']>, Span>> = {
  'by-spike': toned('bad', 'crossed by the spike'),
  earlier: toned('warn', 'reached before'),
  no: toned('good', 'not reached'),
};

const tableName = ({ db, table, perSlot }: RehashForecast): string =>
  `db ${db} ${table === 'keys' ? 'keys' : 'TTLs'}${perSlot ? ', a slot' : ''}`;

function alarm(name: string, forecast: RehashForecast): Block {
  const { room, spike, usedMemoryBefore, maxmemory, deferrable } = forecast;
  const over = formatBytes(usedMemoryBefore + spike - (maxmemory ?? 0));
  const effect = deferrable
    ? 'This server puts the growth off while it can, and lookups slow down. After that it evicts to make room.'
    : 'This server evicts that much at once, or refuses writes.';
  return item(
    toned('bad', `${name}:`),
    ` after ${plural(room, 'more key')}, the table of ${tableName(forecast)} takes ${formatBytes(spike)} in one step, which is ${over} over maxmemory. ${effect}`,
  );
}

export function rehashSection(scenarios: readonly ScenarioResult[]): Block[] {
  // A scenario is listed only if its tables grow otherwise than an earlier one's.
  const signatures = scenarios.map(({ nextRehash }) =>
    nextRehash.map(({ room, spike, crosses }) => [room, spike, crosses]).join(),
  );
  const shown = scenarios.filter(
    ({ nextRehash }, at) => nextRehash.length > 0 && signatures.indexOf(signatures[at]) === at,
  );
  const rows = shown.flatMap(({ name, nextRehash }) => nextRehash.map((forecast) => ({ name, forecast })));
  if (rows.length === 0) return [];
  const isFleet = new Set(rows.map(({ forecast }) => forecast.source)).size > 1;
  const columns = [
    nameColumn('Scenario'),
    nameColumn('Source', 1),
    textColumn('Table'),
    figureColumn('Holds', 2),
    figureColumn('Room for'),
    figureColumn('Spike'),
    figureColumn('Peak', 3),
    textColumn('maxmemory'),
  ];
  const hasLimit = rows.some(({ forecast }) => forecast.maxmemory !== null);
  return [
    heading('The next rehash'),
    withoutEmptyColumns(
      columns,
      rows.map(({ name, forecast }) => [
        shown.length > 1 ? name : '',
        isFleet ? forecast.source : '',
        tableName(forecast),
        formatCount(forecast.entries),
        toned('strong', (forecast.perSlot ? '~' : '') + formatCount(forecast.room)),
        toned('strong', formatBytes(forecast.spike)),
        formatBytes(forecast.usedMemoryBefore + forecast.spike),
        forecast.crosses === null ? '' : VERDICTS[forecast.crosses],
      ]),
    ),
    ...rows
      .filter(({ forecast }) => forecast.crosses === 'by-spike')
      .map(({ name, forecast }) => alarm(name, forecast)),
    paragraph(
      faint('The spike is the new table, allocated at once. The peak is the data and tables then, without buffers.'),
      ...(hasLimit ? [] : [faint(' To hold it against a limit, add '), code('--set maxmemory=4gb'), faint('.')]),
    ),
  ];
}
