/** The sections that a report gains from a live server: its shards, the account of `used_memory`, and the methods. */

import type { Report } from '../analysis/report.js';
import { formatBytes, formatCount, formatDuration, formatPercent, plural } from '../base/figures.js';
import { ACCOUNT_PARTS, type AccountPart, type LiveFacts, type MemoryAccount } from '../memory/live-facts.js';
import { type Block, type Cell, code, heading, item, paragraph, table } from './document.js';
import { BAR_COLUMN, figureColumn, nameColumn, textColumn } from './sections/cells.js';

const PART_NAMES: Record<AccountPart, string> = {
  data: 'Data',
  keyspaceTables: 'Keyspace tables',
  clients: 'Clients',
  replicationBacklog: 'Replication backlog',
  scripts: 'Scripts and functions',
  aofBuffer: 'AOF buffer',
  clusterLinks: 'Cluster links',
  startup: 'Start-up',
  remainder: 'Remainder',
};
const SHOWN_SLOTS = 5;

const SHARE_COLUMNS = [figureColumn('Memory'), figureColumn('Share'), BAR_COLUMN];

const shareCells = (bytes: number, whole: number): Cell[] => [
  formatBytes(bytes),
  formatPercent(bytes, whole),
  { bar: bytes / whole },
];

function shardBlocks({ shards, skew, heaviestSlots, heaviestTags }: LiveFacts): Block[] {
  if (skew === null) return [];
  const whole = shards.reduce((sum, shard) => sum + shard.allocated, 0);
  const shardRows = shards.map(({ node, role, slots, keys, usedMemory, allocated, finished }) => [
    code(finished ? node : `${node} (unfinished)`),
    role,
    formatCount(slots ?? 0),
    formatCount(keys),
    usedMemory === null ? '' : formatBytes(usedMemory),
    ...shareCells(allocated, whole),
  ]);
  const slotRows = heaviestSlots
    .slice(0, SHOWN_SLOTS)
    .map(({ slot, node, keys, allocated }) => [
      code(node),
      `${slot}`,
      formatCount(keys),
      ...shareCells(allocated, whole),
    ]);
  const tagRows = heaviestTags
    .slice(0, SHOWN_SLOTS)
    .map(({ tag, slot, keys, allocated }) => [
      code(`{${tag}}`),
      `${slot}`,
      formatCount(keys),
      ...shareCells(allocated, whole),
    ]);
  const node = nameColumn('Node');
  const blocks = [
    heading('Shards'),
    table(
      [
        node,
        textColumn('Role', 3),
        figureColumn('Slots', 2),
        figureColumn('Keys'),
        figureColumn('used_memory', 1),
        ...SHARE_COLUMNS,
      ],
      shardRows,
    ),
    paragraph(`Skew: the largest shard holds ${skew.toFixed(2)} times the data of the mean one.`),
  ];
  if (slotRows.length > 0) {
    blocks.push(
      heading('Heaviest slots'),
      table([node, figureColumn('Slot'), figureColumn('Keys'), ...SHARE_COLUMNS], slotRows),
    );
  }
  if (tagRows.length > 0) {
    const columns = [nameColumn('Tag'), figureColumn('Slot'), figureColumn('Keys'), ...SHARE_COLUMNS];
    blocks.push(heading('Heaviest hash tags'), table(columns, tagRows));
  }
  return blocks;
}

function fragmentationBlocks({ resident, usedMemory, fragmentation }: MemoryAccount): Block[] {
  if (resident === null || fragmentation === null) return [];
  const { total, insidePages, keptPages } = fragmentation;
  const lead = `Fragmentation: ${formatBytes(resident)} are resident, ${(resident / usedMemory).toFixed(2)} times used_memory.`;
  if (total < 0) return [paragraph(`${lead} The rest was never touched, or is swapped out.`)];
  if (insidePages === null || keptPages === null) return [paragraph(lead)];
  const causes = `${formatBytes(insidePages)} free inside the allocator's pages and ${formatBytes(keptPages)} of pages that it keeps`;
  return [paragraph(`${lead} Beyond used_memory there are ${causes}, and the program itself.`)];
}

function accountBlocks({ account }: LiveFacts): Block[] {
  if (account === null) return [];
  const { parts, usedMemory } = account;
  const rows = ACCOUNT_PARTS.filter((part) => parts[part] || part === 'remainder').map((part) => [
    PART_NAMES[part],
    ...shareCells(parts[part] ?? 0, usedMemory),
  ]);
  return [
    heading(`What used_memory holds (${formatBytes(usedMemory)})`),
    table([textColumn('Part'), ...SHARE_COLUMNS], rows),
    ...fragmentationBlocks(account),
  ];
}

function methodBlocks({ methods }: LiveFacts): Block[] {
  if (methods.length === 0) return [];
  const whole = methods.reduce((sum, row) => sum + row.allocated, 0);
  const rows = methods.map(({ method, keys, allocated }) => [
    method,
    formatCount(keys),
    ...shareCells(allocated, whole),
  ]);
  return [
    heading('How the keys were measured'),
    table([textColumn('Method'), figureColumn('Keys'), ...SHARE_COLUMNS], rows),
  ];
}

function noteBlocks({ sample, skimmed, vanished, repeated, backedOffMs, reconnections }: LiveFacts): Block[] {
  const notes: string[] = [];
  if (sample) {
    const { keysMeasured, keysSeen, allocated } = sample;
    notes.push(
      `Totals are scaled up from ${formatCount(keysMeasured)} of ${plural(keysSeen, 'key')}. The data is ` +
        `${formatBytes(allocated.estimate)} ± ${formatBytes(allocated.margin)} at 95% confidence, ` +
        'unless the sample missed a rare huge key.',
    );
  }
  const skimmedKeys = skimmed.reduce((sum, row) => sum + row.keys, 0);
  if (skimmedKeys > 0) {
    notes.push(
      `${plural(skimmedKeys, 'key')} too small for these lists were asked for their type and MEMORY USAGE only. ` +
        'Their part of the sums is estimated from keys of equal size; analyze measures each one.',
    );
  }
  if (vanished > 0) notes.push(`${plural(vanished, 'key')} vanished before being measured.`);
  if (repeated > 0) notes.push(`${plural(repeated, 'key')} came twice from SCAN and counted once.`);
  if (backedOffMs >= 1000) notes.push(`Latency rose, so the scan held back for ${formatDuration(backedOffMs / 1000)}.`);
  if (reconnections > 0) notes.push(`The scan reconnected ${plural(reconnections, 'time')}.`);
  return notes.map((note) => item(note));
}

function forEachServer(report: Report, blocksOf: (live: LiveFacts) => Block[]): Block[] {
  return report.sources.flatMap(({ name, live }) => {
    const blocks = live ? blocksOf(live) : [];
    return blocks.length > 0 && report.sources.length > 1 ? [heading(code(name)), ...blocks] : blocks;
  });
}

export const liveBlocks = (report: Report): Block[] =>
  forEachServer(report, (live) => [shardBlocks, accountBlocks, methodBlocks, noteBlocks].flatMap((of) => of(live)));

/** Only what qualifies the figures. */
export const liveNotes = (report: Report): Block[] => forEachServer(report, noteBlocks);
