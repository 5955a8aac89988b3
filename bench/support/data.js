/** The benchmarks' inputs. Each is made once, and kept in bench/data or in the folder that BENCH_DATA names. */
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { Crc64 } from '../../dist/encodings/crc64.js';
import { Random } from '../../dist/engine/random.js';
import { Opcode, Prefix, RdbType } from '../../dist/rdb/format.js';
import { timed } from './measure.js';
import { withServer } from './server.js';
import { shopKey } from './shop.js';

const FOLDER = process.env.BENCH_DATA ?? fileURLToPath(new URL('../data', import.meta.url));
const SHOP_KEYS = 2_000_000;
const BATCH = 10_000;
const TRAILER_BYTES = 9;

async function cached(name, make) {
  const file = path.join(FOLDER, name);
  if (fs.existsSync(file)) return file;
  console.error(`Making ${name}`);
  fs.mkdirSync(FOLDER, { recursive: true });
  await make(`${file}.part`);
  fs.renameSync(`${file}.part`, file);
  return file;
}

function* batches(count, make) {
  for (let first = 0; first < count; first += BATCH) {
    yield Buffer.from(
      Array.from({ length: Math.min(BATCH, count - first) }, (_, at) => make(first + at)).join(''),
      'latin1',
    );
  }
}

/** `runs` are lists or generators of buffers. */
function writeDump(file, ...runs) {
  const crc = new Crc64();
  const append = (bytes) => {
    crc.update(bytes);
    fs.appendFileSync(file, bytes);
  };
  fs.writeFileSync(file, '');
  append(Buffer.from('REDIS0010'));
  for (const run of runs) for (const part of run) append(part);
  append(Buffer.of(Opcode.END));
  append(crc.digest());
}

/** A string of under 64 bytes, as a dump stores it. */
const short = (text) => String.fromCharCode(text.length) + text;

export const shopScript = () =>
  cached('shop.resp', (file) => {
    fs.writeFileSync(file, '');
    for (const bytes of batches(SHOP_KEYS, shopKey)) fs.appendFileSync(file, bytes);
  });

/** What a real server saves after the shop's script. */
export const shopDump = () =>
  cached('shop.rdb', async (file) => {
    const script = await shopScript();
    await withServer({}, async ({ client, socket, folder }) => {
      timed(['redis-cli', '-s', socket, '--pipe'], fs.openSync(script));
      await client.save();
      fs.copyFileSync(path.join(folder, 'dump.rdb'), file);
    });
  });

/** The shop's keys once in each of ten databases: 20 million keys. */
export const tenShopsDump = () =>
  cached('ten-shops.rdb', async (file) => {
    const dump = fs.readFileSync(await shopDump());
    const select = dump.indexOf(Buffer.of(Opcode.SELECT_DB, 0, Opcode.RESIZE_DB));
    const keys = dump.subarray(select + 2, -TRAILER_BYTES);
    const copies = Array.from({ length: 10 }, (_, db) => [Buffer.of(Opcode.SELECT_DB, db), keys]);
    writeDump(file, [dump.subarray('REDIS0010'.length, select), ...copies.flat()]);
  });

/** One hash of 15 million fields, 1 GB in the dump. */
export const bigHashDump = () =>
  cached('big-hash.rdb', (file) => {
    const fields = 15_000_000;
    const count = Buffer.of(Prefix.BITS_32, 0, 0, 0, 0);
    count.writeUInt32BE(fields, 1);
    const field = (at) => short(`field:${at}`) + short('v'.repeat(41 + (at % 23)));
    writeDump(file, [Buffer.of(RdbType.HASH), Buffer.from(short('big')), count], batches(fields, field));
  });

/** 5 million keys of random letters and punctuation, which fall into no pattern. */
export const unrelatedKeysDump = () =>
  cached('unrelated-keys.rdb', (file) => {
    const random = new Random(2);
    const alphabet = 'ghijklmnopqrstuvwxyzghijklmnopqrstuvwxyz:/-';
    const name = () =>
      Array.from({ length: 10 + random.below(20) }, () => alphabet[random.below(alphabet.length)]).join('');
    writeDump(
      file,
      batches(5_000_000, () => String.fromCharCode(RdbType.STRING) + short(name()) + short('value')),
    );
  });
