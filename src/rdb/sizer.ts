/** Reads values from a dump into a shape. It makes no object for an element, and never holds a whole large value. */
import { CRC64_BYTES } from '../encodings/crc64.js';
import { Overflow, type Question } from '../memory/predict/overflow.js';
import { ValueShape } from '../memory/shape.js';
import type { Target } from '../target/target.js';
import { isValkeyRdb, Opcode, RdbType, typeOf } from './format.js';
import { DumpFault, RdbInput } from './input.js';
import { readArray } from './values/array.js';
import { HeldPack, readIntset, readPack, readZipmap } from './values/blob.js';
import { type ElementReading, readFields, readMembers } from './values/elements.js';
import { readHashWithTtl } from './values/hash-with-ttl.js';
import { type ListReading, readList } from './values/list.js';
import { readModuleName, refuseUntaggedModule, skipKeyMetadata, skipModuleFields } from './values/module.js';
import { readStream } from './values/stream.js';
import { readString } from './values/string.js';

/** The fields or members that are kept at once, unless a threshold is higher. */
const KEPT_ENTRIES = 32768;
/** A DUMP payload ends with its RDB version in 16 bits, and a checksum. */
const PAYLOAD_TRAILER = 2 + CRC64_BYTES;

export class Sizer implements ElementReading, ListReading {
  readonly shape = new ValueShape();
  readonly pack = new HeldPack();
  readonly compresses: boolean;
  private readonly questions: Question[];
  readonly keptEntries: number;

  /**
   * A shape can be sized for the first of `targets` after a load, and for each further one both after a load and
   * afresh. One that is not very large can be sized for any target. `now` is the clock in Unix milliseconds.
   */
  constructor(
    targets: readonly Target[],
    readonly now: number,
  ) {
    this.questions = [
      ...targets.map((target) => ({ target, history: 'loaded' as const })),
      ...targets.slice(1).map((target) => ({ target, history: 'afresh' as const })),
    ];
    const settings = targets.map((target) => target.settings);
    this.compresses = settings.some(({ listCompressDepth }) => listCompressDepth > 0);
    this.keptEntries = Math.max(
      KEPT_ENTRIES,
      ...settings.flatMap((each) => [
        each.hashMaxEntries,
        each.setMaxIntsetEntries,
        each.setMaxEntries,
        each.zsetMaxEntries,
      ]),
    );
  }

  /** Reads the next value. The shape is good until the next read from `input`. */
  read(input: RdbInput, rdbType: number): ValueShape {
    if (rdbType === RdbType.STRING) readString(input, this.shape);
    else this.readCollection(input, rdbType);
    return this.shape;
  }

  /** Reads what the DUMP command answered. Its checksum is not looked at. */
  readPayload(payload: Buffer): ValueShape {
    if (payload.length <= PAYLOAD_TRAILER) throw new DumpFault('a DUMP payload is shorter than its frame', 0);
    const version = payload.readUInt16LE(payload.length - PAYLOAD_TRAILER);
    const input = RdbInput.of(payload.subarray(0, -PAYLOAD_TRAILER));
    let byte = input.byte();
    if (byte === Opcode.KEY_METADATA && !isValkeyRdb(version)) {
      skipKeyMetadata(input);
      byte = input.byte();
    }
    const rdbType = typeOf(byte, version);
    if (rdbType < 0) input.fail(`a DUMP payload of RDB version ${version} has the unknown type ${byte}`);
    return this.read(input, rdbType);
  }

  spill(): void {
    this.shape.overflow ??= new Overflow(this.shape, this.questions);
    this.shape.overflow.drain();
  }

  private readCollection(input: RdbInput, rdbType: number): void {
    const { shape } = this;
    switch (rdbType) {
      case RdbType.HASH_LISTPACK:
      case RdbType.HASH_ZIPLIST:
        readPack(input, 'hash', rdbType === RdbType.HASH_LISTPACK ? 'listpack' : 'ziplist', shape, this.pack);
        break;
      case RdbType.ZSET_LISTPACK:
      case RdbType.ZSET_ZIPLIST:
        readPack(input, 'zset', rdbType === RdbType.ZSET_LISTPACK ? 'listpack' : 'ziplist', shape, this.pack);
        break;
      case RdbType.SET_LISTPACK:
        readPack(input, 'set', 'listpack', shape, this.pack);
        break;
      case RdbType.SET_INTSET:
        readIntset(input, shape);
        break;
      case RdbType.HASH_ZIPMAP:
        readZipmap(input, shape);
        break;
      case RdbType.HASH:
        readFields(input, shape, this);
        break;
      case RdbType.SET:
      case RdbType.ZSET:
      case RdbType.ZSET_2:
        readMembers(input, rdbType, shape, this);
        break;
      case RdbType.LIST:
      case RdbType.LIST_ZIPLIST:
      case RdbType.LIST_QUICKLIST:
      case RdbType.LIST_QUICKLIST_2:
        readList(input, rdbType, shape, this);
        break;
      default:
        this.readRareType(input, rdbType);
    }
  }

  private readRareType(input: RdbInput, rdbType: number): void {
    const { shape } = this;
    switch (rdbType) {
      case RdbType.STREAM:
      case RdbType.STREAM_2:
      case RdbType.STREAM_3:
      case RdbType.STREAM_4:
      case RdbType.STREAM_5:
        shape.begin('stream', 'elements');
        readStream(input, rdbType, this.now, shape.stream);
        ({ length: shape.length, largestElement: shape.largestElement } = shape.stream);
        break;
      case RdbType.HASH_TTL_PRE_GA:
      case RdbType.HASH_LISTPACK_TTL_PRE_GA:
      case RdbType.HASH_TTL:
      case RdbType.HASH_LISTPACK_TTL:
      case RdbType.VALKEY_HASH_TTL:
        readHashWithTtl(input, rdbType, this);
        break;
      case RdbType.ARRAY:
        shape.begin('array', 'elements');
        readArray(input, shape.array);
        ({ length: shape.length, largestElement: shape.largestElement } = shape.array);
        break;
      case RdbType.MODULE_2:
        shape.begin('module', 'elements');
        shape.subtype = readModuleName(input);
        shape.length = skipModuleFields(input);
        break;
      case RdbType.MODULE_PRE_GA:
        refuseUntaggedModule(input);
        break;
      default:
        input.fail(`values of type ${rdbType & 0xff} cannot be read`);
    }
  }
}
