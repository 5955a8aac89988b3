/** Turns the answers about a key into the record that every analysis takes. */
import { KeyRecord } from '../../memory/key-record.js';
import { KeyCost, Meter } from '../../memory/meter.js';
import { meterShape, whyLeftOut } from '../../memory/predict/key.js';
import type { ValueShape } from '../../memory/shape.js';
import { isSharable, sharesIntegers } from '../../memory/string.js';
import { DumpFault, RdbInput } from '../../rdb/input.js';
import { Sizer } from '../../rdb/sizer.js';
import type { Target } from '../../target/target.js';
import { StoredSizer } from './as-stored.js';
import { streamOfExcerpt } from './excerpt.js';
import { type Finding, wasReadWhole } from './finding.js';
import type { LiveNode } from './node.js';
import { allowed } from './questions.js';

/** Most excerpts are short, and are not worth the window that a dump is read through. */
const SHORT_EXCERPT = 1000;
const SHORT_WINDOW_BYTES = 1024;

function methodOf(finding: Finding, usageCounts: boolean): string {
  const { value, type, usage } = finding;
  const checked = usageCounts && usage !== null;
  if (typeof value === 'string') return checked ? 'DUMP + MEMORY USAGE' : 'DUMP';
  const read = type === 'string' ? 'STRLEN' : wasReadWhole(finding) ? 'elements' : 'sampled elements';
  return checked ? `${read} + MEMORY USAGE` : read;
}

export class Recorder {
  /** Filled again for each key. */
  readonly record = new KeyRecord();
  private readonly sizer: Sizer;
  private readonly stored: StoredSizer | null;
  private readonly predicted: Meter;
  private shape: ValueShape | null = null;

  constructor(
    private readonly node: LiveNode,
    now: number,
    alsoFor: readonly Target[] = [],
  ) {
    const { target, own } = node;
    this.sizer = new Sizer([target, target, ...alsoFor], now);
    this.stored = target === own ? new StoredSizer(own) : null;
    this.predicted = new Meter(target);
    this.record.shape = () => this.shape;
  }

  /** Fills `record`. Returns why the key has to be left out, or null. */
  take(db: number, finding: Finding): string | null {
    const { record, node, stored, predicted } = this;
    const { key } = finding.glance;
    record.db = db;
    record.keyBytes = Buffer.from(key, 'latin1');
    record.keyEnd = key.length;
    this.takeExpiry(finding);
    const shape = this.shapeOf(finding);
    this.shape = shape;
    // A shared integer has one clock for all keys that hold it.
    const isShared = shape?.type === 'string' && isSharable(shape.integer) && sharesIntegers(node.own, false);
    const access = isShared ? null : finding.access;
    record.idleSeconds = node.questions.countsFrequency ? null : access;
    record.frequency = node.questions.countsFrequency ? access : null;
    if (shape === null) return this.takeUsageAlone(finding);
    const reason = whyLeftOut(node.target, shape);
    if (reason !== null && stored === null) return reason;
    const expires = record.expiresAt !== null;
    if (stored === null) {
      meterShape(predicted, shape, key.length, expires, 'loaded');
      predicted.exact &&= wasReadWhole(finding);
    }
    record.cost = stored?.size(finding, shape, expires) ?? predicted;
    record.cost.exact &&= allowed(node.questions.expiry);
    record.type = shape.type;
    record.subtype = shape.subtype;
    record.length = shape.length;
    record.largestElement = wasReadWhole(finding) ? shape.largestElement : null;
    record.method = methodOf(finding, stored !== null);
    return null;
  }

  private takeExpiry({ expiry }: Finding): void {
    const { record, node } = this;
    // Too large for a number, it comes as digits.
    const time = typeof expiry === 'string' || typeof expiry === 'number' ? Number(expiry) : -1;
    const { expiryIsAbsolute } = node.questions;
    record.expiresAt = time < 0 ? null : time + (expiryIsAbsolute ? 0 : Date.now() + node.clockOffset);
    record.expiresAtBeyondSafe = expiryIsAbsolute && time > Number.MAX_SAFE_INTEGER ? BigInt(`${expiry}`) : null;
  }

  private shapeOf({ value }: Finding): ValueShape | null {
    if (value === null) return null;
    if (typeof value !== 'string') {
      const window = value.length > SHORT_EXCERPT ? undefined : SHORT_WINDOW_BYTES;
      return this.sizer.read(new RdbInput(streamOfExcerpt(value), null, window), value.rdbType);
    }
    try {
      return this.sizer.readPayload(Buffer.from(value, 'latin1'));
    } catch (cause) {
      // A newer server, or a fork, may have formats of its own.
      if (cause instanceof DumpFault) return null;
      throw cause;
    }
  }

  private takeUsageAlone({ usage, encoding, type, length, glance }: Finding): string | null {
    if (usage === null) return "the server's DUMP of them is in a format that is not known";
    const { record } = this;
    const memoryUsage = this.node.target.profile.usage === null ? null : usage;
    const figures = { encoding: encoding ?? 'unknown', memoryUsage, allocated: usage, payload: usage, exact: false };
    record.cost = Object.assign(new KeyCost(), figures);
    record.type = type;
    record.subtype = type === 'module' ? glance.typeName : null;
    record.length = length ?? 0;
    record.largestElement = null;
    record.method = 'MEMORY USAGE';
    return null;
  }
}
