/** Walks a dump from key to key. It reads all that stands between the values, and leaves each value to its caller. */
import type { ByteStream } from '../base/byte-stream.js';
import { AnatomyError } from '../base/error.js';
import { printable, quote } from '../base/text.js';
import { CRC64_BYTES, Crc64 } from '../encodings/crc64.js';
import type { SizeHint } from '../memory/keyspace-tally.js';
import type { DumpFacts } from '../memory/scan-summary.js';
import type { OwnTarget } from '../target/resolve.js';
import {
  FIRST_RDB_WITH_CHECKSUM,
  FIRST_VALKEY_RDB,
  HEADER_BYTES,
  isValkeyRdb,
  NEWEST_REDIS_RDB,
  NEWEST_VALKEY_RDB,
  Opcode,
  typeOf,
} from './format.js';
import { Block, DumpFault, RdbInput } from './input.js';
import { skipKeyMetadata, skipModuleFields } from './values/module.js';
import { skipValue } from './values/skip.js';

const NO_BYTE = -1;
/** The aux fields that we use are short. A longer one is a script, and is passed over. */
const LONGEST_AUX_FIELD = 128;
/** Below this size a loop is quicker than a call into the runtime. */
const SHORT_NAME = 128;
const WORD = 4;

export interface DumpOptions {
  /** As messages name the dump. */
  readonly name: string;
  /** False to leave the checksum to another reader of the same dump. */
  readonly checksum?: boolean;
}

export class DumpReader {
  readonly input: RdbInput;
  readonly facts: DumpFacts = {
    rdbVersion: 0,
    writtenBy: null,
    createdAt: null,
    usedMemory: null,
    bytes: 0,
    checksum: 'unread',
    functionLibraries: 0,
    provenSettings: [],
  };
  /** By database. */
  readonly sizeHints = new Map<number, SizeHint>();
  /** What the dump shows of its writer beyond `facts`. */
  readonly seen = { slots: false, idleTimes: false, frequencies: false, bits32: false };

  /** After `next()`: the key whose value comes next. Its name is `keyBytes[0 … keyLength)`. */
  db = 0;
  keyBytes: Buffer = Buffer.alloc(SHORT_NAME);
  keyWords: DataView | null = null;
  keyLength = 0;
  rdbType = 0;
  /** Unix milliseconds, or NaN. The second is set only where a number cannot hold the time exactly. */
  expiresAt = Number.NaN;
  expiresAtBeyondSafe: bigint | null = null;
  /** Seconds since the last use and the LFU counter, or -1. */
  idle = -1;
  frequency = -1;
  /** Whether modules have attached data to the key. */
  hasMetadata = false;
  /** The keys that `next()` has stopped at. */
  keys = 0;

  /** Names go into these in turn, so that an error can still tell the one before. */
  private readonly names = [new Block(2 * SHORT_NAME), new Block(2 * SHORT_NAME)];
  private turn = 0;
  private previousLength = 0;
  private inValue = false;
  private pending = NO_BYTE;

  /** Reads the header and the aux fields after it. */
  constructor(
    stream: ByteStream,
    private readonly options: DumpOptions,
  ) {
    this.input = new RdbInput(stream, options.checksum === false ? null : new Crc64());
    try {
      this.readHeader();
      for (this.pending = this.input.byte(); this.pending === Opcode.AUX; this.pending = this.input.byte())
        this.readAux();
    } catch (error) {
      throw this.explain(error);
    }
  }

  /** What the dump says of its server, for `resolveTarget`. */
  get origin(): OwnTarget {
    return { server: this.facts.writtenBy, rdbVersion: this.facts.rdbVersion };
  }

  /** Moves to the next key, once the last one's value has been read. False at the end, with the checksum verified. */
  next(): boolean {
    const { input } = this;
    this.inValue = this.hasMetadata = false;
    this.expiresAt = Number.NaN;
    this.expiresAtBeyondSafe = null;
    this.idle = this.frequency = -1;
    let byte = this.pending === NO_BYTE ? input.byte() : this.pending;
    this.pending = NO_BYTE;
    for (; byte >= Opcode.KEY_METADATA || byte === Opcode.RAM_RECENCY; byte = input.byte()) {
      if (byte === Opcode.EXPIRE_MS) this.readExpiry();
      else if (byte !== Opcode.END) this.readOpcode(byte);
      else {
        this.readEnd();
        return false;
      }
    }
    this.rdbType = typeOf(byte, this.facts.rdbVersion);
    if (this.rdbType < 0)
      input.fail(`${byte} is no value type or opcode of RDB version ${this.facts.rdbVersion}`, input.offset - 1);
    this.readName();
    return true;
  }

  /** Between two keys: moves past `keys` whole entries that the caller has read in the window, and notes the last name. */
  passed(keys: number, bytes: number, nameStart: number, nameLength: number): void {
    this.keys += keys - 1;
    this.keepName(this.input.view().window, nameStart, nameLength);
    this.inValue = false;
    this.input.skip(bytes);
  }

  skipValue(): void {
    skipValue(this.input, this.rdbType);
  }

  /** What follows the dump in its stream. */
  rest(): ByteStream {
    return this.input.rest();
  }

  /** A fault in the bytes, with the dump's name, the offset and the last good key. Other errors stay as they are. */
  explain(error: unknown): unknown {
    if (!(error instanceof DumpFault)) return error;
    if (this.facts.rdbVersion === 0)
      return new AnatomyError(`${this.options.name}, byte ${error.offset}: ${error.message}.`);
    const current = quote(this.keyBytes.subarray(0, this.keyLength));
    const lastGood = this.inValue ? quote(this.names[1 - this.turn].bytes.subarray(0, this.previousLength)) : current;
    const goodKeys = this.keys - Number(this.inValue);
    const where = `${this.options.name}, byte ${error.offset}${this.inValue ? `, in the value of ${current}` : ''}`;
    const before = goodKeys > 0 ? `The last good key is ${lastGood}, number ${goodKeys}.` : 'No key comes before that.';
    return new AnatomyError(`${where}: ${error.message}. ${before}`);
  }

  private readHeader(): void {
    const { input } = this;
    input.raw(HEADER_BYTES);
    const header = input.block.bytes.toString('latin1', input.start, input.end);
    const [, redis, valkey] = /^(?:REDIS(\d{4})|VALKEY(\d{3}))$/.exec(header) ?? input.fail('it is not a dump', 0);
    const version = Number(redis ?? valkey);
    const [oldest, newest] = redis ? [1, NEWEST_REDIS_RDB] : [FIRST_VALKEY_RDB, NEWEST_VALKEY_RDB];
    if (version < oldest || version > newest) {
      const versions = oldest === newest ? `version ${newest}` : `versions ${oldest} to ${newest}`;
      const known = `${redis ? 'Redis' : 'Valkey'}'s ${versions}`;
      const advice = version > newest ? '; a newer release may read it, or scan the server by its URL' : '';
      input.fail(`it has RDB version ${version}, and this release reads ${known}${advice}`, header.search(/\d/));
    }
    this.facts.rdbVersion = version;
  }

  private readAuxString(): string {
    const { input } = this;
    if (input.open() > LONGEST_AUX_FIELD) {
      input.drop();
      return '';
    }
    input.load();
    return input.block.bytes.toString('latin1', input.start, input.end);
  }

  private readAux(): void {
    const { facts } = this;
    const name = this.readAuxString();
    const text = this.readAuxString();
    const number = /^\d{1,15}$/.test(text) ? Number(text) : null;
    // Valkey before 9 also writes the version of Redis that it descends from.
    if (name === 'valkey-ver') facts.writtenBy = `valkey-${printable(text)}`;
    else if (name === 'redis-ver') facts.writtenBy ??= `redis-${printable(text)}`;
    else if (name === 'ctime' && number !== null && number < 2 ** 32) facts.createdAt = number * 1000;
    else if (name === 'used-mem') facts.usedMemory = number;
    else if (name === 'redis-bits') this.seen.bits32 = number === 32;
  }

  private readExpiry(): void {
    const time = this.input.int64();
    this.expiresAt = time === -1 ? Number.NaN : time;
    if (!Number.isSafeInteger(time)) this.expiresAtBeyondSafe = this.input.lastInt64();
  }

  private readOpcode(opcode: number): void {
    const { input } = this;
    switch (opcode) {
      case Opcode.IDLE:
        this.idle = input.length();
        this.seen.idleTimes = true;
        break;
      case Opcode.RAM_RECENCY:
        input.length();
        break;
      case Opcode.FREQUENCY:
        this.frequency = input.byte();
        this.seen.frequencies = true;
        break;
      case Opcode.EXPIRE_SECONDS:
        this.expiresAt = input.int32() * 1000;
        break;
      case Opcode.SELECT_DB:
        this.db = input.length();
        if (this.db >= 2 ** 31) input.fail(`${this.db} is too high for a database number`);
        break;
      case Opcode.RESIZE_DB:
        this.sizeHints.set(this.db, { keys: input.length(), expires: input.length() });
        break;
      case Opcode.AUX:
        this.readAux();
        break;
      case Opcode.SLOT_INFO:
        // The slot, its keys and its expiries.
        for (let field = 0; field < 3; field++) input.length();
        this.seen.slots = true;
        break;
      case Opcode.MODULE_AUX:
        // After the module's id, "when" is a tagged field like the others.
        input.length();
        skipModuleFields(input);
        break;
      case Opcode.FUNCTION:
      case Opcode.FUNCTION_PRE_GA:
        this.skipFunction(opcode);
        break;
      default:
        this.hasMetadata = !isValkeyRdb(this.facts.rdbVersion);
        if (this.hasMetadata) skipKeyMetadata(input);
        else this.skipSlotImport();
    }
  }

  private skipFunction(opcode: number): void {
    const { input } = this;
    if (opcode === Opcode.FUNCTION_PRE_GA) {
      // The name, the engine and perhaps a description.
      input.skipString();
      input.skipString();
      if (input.length() !== 0) input.skipString();
    }
    input.skipString();
    this.facts.functionLibraries++;
  }

  /** A job's name, and its ranges of slots. */
  private skipSlotImport(): void {
    this.input.skipString();
    for (let bounds = 2 * this.input.length(); bounds > 0; bounds--) this.input.length();
  }

  private readName(): void {
    const { input } = this;
    input.string();
    this.keepName(input.block, input.start, input.end - input.start);
  }

  private keepName(block: Block, start: number, length: number): void {
    const turn = 1 - this.turn;
    this.turn = turn;
    if (this.names[turn].bytes.length < length + WORD) this.names[turn] = new Block(length + SHORT_NAME);
    const { bytes, words } = this.names[turn];
    if (length > SHORT_NAME) block.bytes.copy(bytes, 0, start, start + length);
    else for (let at = 0; at < length; at += WORD) words.setInt32(at, block.words.getInt32(start + at, true), true);
    this.previousLength = this.keyLength;
    this.keyBytes = bytes;
    this.keyWords = words;
    this.keyLength = length;
    this.keys++;
    this.inValue = true;
  }

  private readEnd(): void {
    const { input, facts } = this;
    const computed = input.takeChecksum();
    if (facts.rdbVersion < FIRST_RDB_WITH_CHECKSUM) facts.checksum = 'absent';
    else {
      input.raw(CRC64_BYTES);
      const stored = input.block.bytes.subarray(input.start, input.end);
      if (stored.every((byte) => byte === 0)) facts.checksum = 'absent';
      else if (computed?.equals(stored)) facts.checksum = 'verified';
      else if (computed !== null) {
        const [said, found] = [stored, computed].map((sum) => Buffer.from(sum).reverse().toString('hex'));
        const cause = `its checksum is ${said} but its contents give ${found}, so some byte before has changed`;
        input.fail(cause, input.offset - CRC64_BYTES);
      }
    }
    facts.bytes = input.offset;
  }
}
