/**
 * `--serialize` for a dump. A second reader follows the sizer through the same bytes, and builds each value in the
 * engine just long enough to write it out again as the target would.
 */

import type { ByteStream } from '../base/byte-stream.js';
import { loadValue } from '../engine/dump-load.js';
import { Engine } from '../engine/engine.js';
import { serializeInto } from '../engine/records.js';
import type { KeyRecord } from '../memory/key-record.js';
import type { ScanSummary } from '../memory/scan-summary.js';
import { DumpReader } from '../rdb/dump-reader.js';
import type { ScanOptions, Source } from './source.js';

const isAt = (reader: DumpReader, { db, keyBytes, keyStart, keyEnd }: KeyRecord): boolean =>
  reader.db === db && keyBytes.compare(reader.keyBytes, 0, reader.keyLength, keyStart, keyEnd) === 0;

/** `echo` gives the bytes that `dump` has read. */
export function scanSerializing(
  dump: Source,
  echo: ByteStream,
  visit: (record: KeyRecord) => void,
  options: ScanOptions,
): Promise<ScanSummary> {
  const engine = new Engine(dump.target, { now: dump.now });
  const reader = new DumpReader(echo, { name: dump.name, checksum: false });
  const fill = (record: KeyRecord): void => {
    while (reader.next() && !isAt(reader, record)) reader.skipValue();
    const value = engine.whileLoading(() => loadValue(engine, reader));
    if (typeof value === 'string') return;
    value.expireFields?.(engine);
    serializeInto(record, engine, value);
  };
  // The sizer pauses between keys, so all that it has passed since the last visit can be dropped.
  const breathe: ScanOptions['breathe'] = async (progress) => {
    while (reader.input.offset < progress.done && reader.next()) reader.skipValue();
    await options.breathe?.(progress);
  };
  const visitFilled = (record: KeyRecord): void => {
    record.serializedLength = record.dumpSha1 = null;
    fill(record);
    visit(record);
  };
  return dump.scan(visitFilled, { ...options, breathe });
}
