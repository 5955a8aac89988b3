/** Writes all that the engine holds as a dump that the target server loads. */
import { CRC64_BYTES, Crc64 } from '../encodings/crc64.js';
import { isValkeyRdb, Opcode } from '../rdb/format.js';
import { RdbWriter } from '../rdb/writer.js';
import { countsFrequency, frequencyOf, idleSecondsOf, tracksIdleTime } from './access.js';
import type { Engine } from './engine.js';
import type { StoredKey } from './stored-key.js';

const FIRST_RDB_WITH_AUX = 7;
const FIRST_RDB_WITH_ACCESS = 9;
const KEYS_PER_PAUSE = 1000;

function writeHeader(writer: RdbWriter, { profile, now }: Engine): void {
  const magic = isValkeyRdb(profile.rdbVersion) ? 'VALKEY0' : 'REDIS00';
  writer.raw(Buffer.from(magic + String(profile.rdbVersion).padStart(2, '0')));
  if (profile.rdbVersion < FIRST_RDB_WITH_AUX) return;
  const [family, version] = profile.name.split('-');
  const fields = { [`${family}-ver`]: `${version}.0`, 'redis-bits': '64', ctime: String(Math.floor(now / 1000)) };
  for (const [name, value] of Object.entries(fields)) {
    writer.byte(Opcode.AUX);
    writer.string(name);
    writer.string(value);
  }
}

function writeKey(writer: RdbWriter, engine: Engine, key: string, { value, expiresAt, access }: StoredKey): void {
  if (expiresAt !== null) {
    writer.byte(Opcode.EXPIRE_MS);
    writer.int64(expiresAt);
  }
  const withAccess = engine.profile.rdbVersion >= FIRST_RDB_WITH_ACCESS;
  if (withAccess && tracksIdleTime(engine)) {
    writer.byte(Opcode.IDLE);
    writer.length(idleSecondsOf(engine, access));
  } else if (withAccess && countsFrequency(engine)) {
    writer.byte(Opcode.FREQUENCY);
    writer.byte(frequencyOf(engine, access));
  }
  writer.byte(value.rdbType(engine.profile) & 0xff);
  writer.string(key);
  value.serialize(writer);
}

/** `write` must use the bytes at once. The generator pauses now and then, so that its caller can let signals in. */
export function* saveDump(engine: Engine, write: (bytes: Uint8Array) => void): Generator<void> {
  const { profile, settings } = engine;
  const crc = new Crc64();
  const writer = new RdbWriter(profile, settings.rdbCompression, (bytes) => {
    crc.update(bytes);
    write(bytes);
  });
  writeHeader(writer, engine);
  let written = 0;
  for (const db of engine.databases().filter(({ size }) => size > 0)) {
    writer.byte(Opcode.SELECT_DB);
    writer.length(db.index);
    if (profile.rdbVersion >= FIRST_RDB_WITH_AUX) {
      writer.byte(Opcode.RESIZE_DB);
      writer.length(db.size);
      writer.length(db.expires.size);
    }
    for (const { key, value } of db.keys.entries()) {
      writeKey(writer, engine, key, value);
      if (++written % KEYS_PER_PAUSE === 0) yield;
    }
  }
  writer.byte(Opcode.END);
  writer.flush();
  write(settings.rdbChecksum ? crc.digest() : Buffer.alloc(CRC64_BYTES));
}
