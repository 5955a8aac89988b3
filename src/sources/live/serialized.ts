/** `--serialize` for a live key: the engine loads its payload, and writes it again without compression. */
import { CRC64_BYTES } from '../../encodings/crc64.js';
import { Engine } from '../../engine/engine.js';
import { LOADERS } from '../../engine/loaders/index.js';
import type { KeyRecord } from '../../memory/key-record.js';
import { typeOf } from '../../rdb/format.js';
import { RdbInput } from '../../rdb/input.js';
import type { Target } from '../../target/target.js';

/** A payload has its type in front, and its version and checksum behind. */
const TYPE_BYTES = 1;
const TRAILER_BYTES = 2 + CRC64_BYTES;

export class PayloadSerializer {
  private readonly engine: Engine;

  constructor(target: Target, now: number) {
    this.engine = new Engine(target, { now });
  }

  /** `isOwn` says that the target itself has dumped the payload, which then has the very length that is asked for. */
  fill(record: KeyRecord, payload: Buffer | null, isOwn: boolean): void {
    const { engine } = this;
    record.serializedLength = record.dumpSha1 = null;
    if (payload === null) return;
    const body = payload.subarray(TYPE_BYTES, -TRAILER_BYTES);
    const rdbType = typeOf(payload[0], payload.readUInt16LE(payload.length - TRAILER_BYTES));
    const value = LOADERS[rdbType]?.(RdbInput.of(body), engine, rdbType);
    // A load may pick another encoding than the server has kept. A string is written alike in all of them.
    if (value && (value.encoding === record.cost.encoding || value.type === 'string')) {
      record.serializedLength = engine.serializer.length(value, engine.settings.rdbCompression);
      record.dumpSha1 = engine.serializer.sha1(value);
    }
    if (isOwn) record.serializedLength = body.length;
  }
}
