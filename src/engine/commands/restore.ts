/** `DUMP` and `RESTORE`. */
import { CRC64_BYTES, Crc64 } from '../../encodings/crc64.js';
import { isValkeyRdb, typeOf } from '../../rdb/format.js';
import { DumpFault, RdbInput } from '../../rdb/input.js';
import { offers, type Profile } from '../../target/profile.js';
import { HIGHEST_FREQUENCY, newAccess } from '../access.js';
import { type Arguments, exactInteger, integerArgument, keyword } from '../arguments.js';
import type { Command, CommandSet } from '../command.js';
import { deadlineOf } from '../deadline.js';
import { SYNTAX_ERROR } from '../errors.js';
import { LOADERS } from '../loaders/index.js';
import { CommandError, OK, type Reply } from '../reply.js';
import type { Runtime } from '../runtime.js';
import type { Session } from '../session.js';
import type { Value } from '../value.js';

const VERSION_BYTES = 2;
/** The last version that the two families share. */
const LAST_SHARED_RDB = 11;
const WRONG_FOOTER = new CommandError('ERR DUMP payload version or checksum are wrong');
const BAD_FORMAT = new CommandError('ERR Bad data format');

interface RestoreOptions {
  replace?: boolean;
  absolute?: boolean;
  idleSeconds?: number;
  frequency?: number;
}

function parseOptions({ profile }: Runtime, args: Arguments): RestoreOptions {
  const options: RestoreOptions = {};
  for (let at = 4; at < args.length; at++) {
    const option = keyword(args[at]);
    const hasValue = at + 1 < args.length;
    if (option === 'REPLACE') options.replace = true;
    else if (!offers(profile, 'redis-5.0')) throw SYNTAX_ERROR;
    else if (option === 'ABSTTL') options.absolute = true;
    else if (option === 'IDLETIME' && hasValue && options.frequency === undefined) {
      options.idleSeconds = integerArgument(args[++at]);
      if (options.idleSeconds < 0) throw new CommandError('ERR Invalid IDLETIME value, must be >= 0');
    } else if (option === 'FREQ' && hasValue && options.idleSeconds === undefined) {
      options.frequency = integerArgument(args[++at]);
      if (options.frequency < 0 || options.frequency > HIGHEST_FREQUENCY) {
        throw new CommandError('ERR Invalid FREQ value, must be >= 0 and <= 255');
      }
    } else throw SYNTAX_ERROR;
  }
  return options;
}

const accepts = ({ rdbVersion }: Profile, version: number): boolean =>
  version <= rdbVersion && (version <= LAST_SHARED_RDB || isValkeyRdb(version) === isValkeyRdb(rdbVersion));

/** The value that a server makes of a `DUMP` payload. */
export function valueOfPayload(runtime: Runtime, payload: Buffer): Value {
  const checked = payload.length - CRC64_BYTES;
  if (checked < VERSION_BYTES) throw WRONG_FOOTER;
  const version = payload.readUInt16LE(checked - VERSION_BYTES);
  const intact = new Crc64().update(payload, 0, checked).digest().equals(payload.subarray(checked));
  if (!intact || !accepts(runtime.profile, version)) throw WRONG_FOOTER;
  const rdbType = typeOf(payload[0], version);
  if (rdbType < 0) throw BAD_FORMAT;
  try {
    const value = LOADERS[rdbType](RdbInput.of(payload.subarray(1, checked - VERSION_BYTES)), runtime, rdbType);
    if (value === null) throw BAD_FORMAT;
    return value;
  } catch (error) {
    throw error instanceof DumpFault ? BAD_FORMAT : error;
  }
}

function restore({ db, engine }: Session, args: Arguments): Reply {
  const [, key, ttl, payload] = args;
  const { replace, absolute, idleSeconds, frequency } = parseOptions(engine, args);
  if (!replace && db.lookup(key) !== undefined) throw new CommandError('BUSYKEY Target key name already exists.');
  if (exactInteger(ttl) < 0) throw new CommandError('ERR Invalid TTL value, must be >= 0');
  const value = valueOfPayload(engine, Buffer.from(payload, 'latin1'));
  const deadline = ttl === '0' ? null : deadlineOf(engine, args, ttl, absolute ? 'PXAT' : 'PX');
  db.delete(key);
  db.restore(key, value, deadline, newAccess(engine, idleSeconds, frequency));
  // This deletes the key if its time has passed.
  if (deadline !== null) db.expireAt(key, deadline);
  return OK;
}

const RESTORE: Command = { arity: -4, write: true, run: restore };

export const RESTORE_COMMANDS: CommandSet = {
  DUMP: {
    arity: 2,
    run({ db, engine }, args) {
      const value = db.lookup(args[1]);
      if (value === undefined) return null;
      return engine.serializer.payload(value, engine.settings.rdbCompression).toString('latin1');
    },
  },
  RESTORE,
  'RESTORE-ASKING': RESTORE,
};
