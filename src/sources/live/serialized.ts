/** `--serialize` for a live key: the engine loads what was read of it, and writes it again without compression. */
import { Engine } from '../../engine/engine.js';
import { LOADERS } from '../../engine/loaders/index.js';
import type { KeyRecord } from '../../memory/key-record.js';
import { typeOf } from '../../rdb/format.js';
import { RdbInput } from '../../rdb/input.js';
import type { Target } from '../../target/target.js';
import { type Finding, hasAllBytes, isCompact, payloadOf } from './finding.js';
import type { LiveNode } from './node.js';

/** A payload's type in front, and its version and checksum behind. */
const TYPE_BYTES = 1;
const TRAILER_BYTES = 10;

/** Returns what fills in a record's serialized figures. They stay null for a value whose bytes are not all known. */
export function serializerFor(
  target: Target,
  now: number,
): (record: KeyRecord, finding: Finding, node: LiveNode) => void {
  const engine = new Engine(target, { now });
  return (record, finding, node) => {
    record.serializedLength = record.dumpSha1 = null;
    const dumped = typeof finding.value === 'string';
    // Elements show neither the nodes of a list or a stream, nor the order of a table.
    const isKnown = dumped || (hasAllBytes(finding) && (record.type === 'string' || isCompact(record.cost.encoding)));
    if (!isKnown || record.shape() === null) return;
    const payload = payloadOf(finding, node.own.profile) as Buffer;
    const body = payload.subarray(TYPE_BYTES, -TRAILER_BYTES);
    const rdbType = typeOf(payload[0], node.own.profile.rdbVersion);
    const value = LOADERS[rdbType]?.(RdbInput.of(body), engine, rdbType);
    // A load may pick another encoding than the server has kept, and a string is written alike in all of them.
    if (value && (value.encoding === record.cost.encoding || value.type === 'string')) {
      record.serializedLength = engine.serializer.length(value, target.settings.rdbCompression);
      record.dumpSha1 = engine.serializer.sha1(value);
    }
    if (dumped && node.own === node.target) record.serializedLength = body.length;
  };
}
