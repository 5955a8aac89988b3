import { RdbWriter } from '../../src/rdb/writer.js';
import { SOURCE } from './records.js';

const [STRING, AUX, EXPIRY_MS, SELECT_DB, END] = [0, 0xfa, 0xfc, 0xfe, 0xff];

/** A dump of strings without a checksum. Each key is `{ name, value?, expiresAt?, db? }`. */
export function stringDump(keys, aux = {}) {
  const chunks = [Buffer.from('REDIS0009')];
  const writer = new RdbWriter(SOURCE.target.profile, false, (bytes) => chunks.push(Buffer.from(bytes)));
  for (const field of Object.entries({ 'redis-ver': '6.2.14', ctime: '1700000000', ...aux })) {
    writer.byte(AUX);
    for (const text of field) writer.string(text);
  }
  let selected = -1;
  for (const { name, value = 'value', expiresAt, db = 0 } of keys) {
    if (db !== selected) {
      writer.byte(SELECT_DB);
      writer.length(db);
      selected = db;
    }
    if (expiresAt !== undefined) {
      writer.byte(EXPIRY_MS);
      writer.int64(expiresAt);
    }
    writer.byte(STRING);
    writer.blob(Buffer.from(name));
    writer.blob(Buffer.from(value));
  }
  writer.byte(END);
  writer.int64(0);
  writer.flush();
  return Buffer.concat(chunks);
}
