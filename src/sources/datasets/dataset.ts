/** Plays a CSV, TSV, JSON or NDJSON file as the commands that its mapping gives. */
import type { ByteStream } from '../../base/byte-stream.js';
import { AnatomyError } from '../../base/error.js';
import { printable } from '../../base/text.js';
import type { Player } from '../commands/player.js';
import type { DatasetMapping } from '../options.js';
import { listColumns, RowMapper } from './mapper.js';
import type { RowSink } from './row.js';

export type DatasetKind = 'table' | 'json';

async function readRows(
  kind: DatasetKind,
  text: ByteStream,
  player: Player,
  sink: RowSink,
  delimiter?: string,
): Promise<void> {
  if (kind === 'json') return (await import('./json.js')).readJson(text, player, sink);
  return (await import('./table.js')).readTable(text, player, sink, delimiter);
}

/** A sink that stops at the first columns, to say how they could be mapped. */
function advisor(kind: DatasetKind, name: string): RowSink {
  const advise = (names: readonly string[]): never => {
    const column = names.find((each) => /^(.*[_ ])?(id|key|uuid|sku)$/i.test(each)) ?? '#';
    throw new AnatomyError(
      `${name} is ${kind === 'json' ? 'JSON' : 'a table'}, with the columns ${listColumns(names)}. ` +
        `Say what its rows become, such as: --as hash --key 'row:{${printable(column)}}'`,
    );
  };
  return { columns: [], beginTable: advise, take: (row) => advise(row.names), reject: (row) => advise(row.names) };
}

/** `text` is UTF-8. */
export async function playDataset(
  kind: DatasetKind,
  text: ByteStream,
  player: Player,
  mapping?: DatasetMapping,
): Promise<void> {
  if (mapping === undefined) {
    await readRows(kind, text, player, advisor(kind, player.name));
    throw new AnatomyError(`${player.name} has no rows of data.`);
  }
  const mapper = new RowMapper(mapping, player);
  await readRows(kind, text, player, mapper, mapping.delimiter);
  mapper.finish();
}
