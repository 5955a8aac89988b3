/** A key whose encoding is to be explained, and what other forms of it would cost. */
import type { Engine } from '../../engine/engine.js';
import { Shaper } from '../../engine/shapes.js';
import { StoredKey } from '../../engine/stored-key.js';
import type { Value } from '../../engine/value.js';
import { expandedCopy } from '../../engine/values/expanded.js';
import { Meter } from '../../memory/meter.js';
import { meterShape } from '../../memory/predict/key.js';
import { settingName } from '../../target/setting-specs.js';
import type { Settings } from '../../target/settings.js';
import type { Alternative, Limit } from '../inspection.js';

export type NumericSetting = { [Name in keyof Settings]: Settings[Name] extends number ? Name : never }[keyof Settings];

/** No one would raise a limit this far: each access to a pack walks it. */
const MOST_PACKED_ELEMENTS = 10_000;
const MOST_PACKED_BYTES = 4096;

export const withArticle = (encoding: string): string => `${/^[aeiou]/.test(encoding) ? 'an' : 'a'} ${encoding}`;

export class Case {
  constructor(
    readonly engine: Engine,
    readonly key: string,
    readonly stored: StoredKey,
    /** The key's own, where only some of its elements were read. */
    readonly length: number,
  ) {}

  /** Such as `hash-max-listpack-value 64`. */
  setting(name: NumericSetting, value: number = this.engine.settings[name]): string {
    return `${settingName(this.engine.profile, name)} ${value}`;
  }

  limit(name: NumericSetting, used: number, of: string, limit: number = this.engine.settings[name]): Limit {
    return { setting: settingName(this.engine.profile, name), limit, used, of };
  }

  /** What the key would cost with `value` in place of its own. */
  holding(value: Value, condition: string): Alternative {
    const meter = new Meter(this.engine.target);
    const other = new StoredKey(value, 0, this.stored.nameFromArgument);
    other.expiresAt = this.stored.expiresAt;
    other.makeObject(this.engine, this.key, other.expiresAt !== null);
    other.measure(meter, this.key);
    return { condition, encoding: meter.encoding, allocated: meter.allocated, exact: meter.exact };
  }

  /** The same contents after the next conversion. */
  expanded(): Alternative {
    return this.holding(expandedCopy(this.engine, this.stored.value) ?? this.stored.value, 'Once converted');
  }

  /** The same contents written anew under `raised` settings. Nothing if that would not change the encoding. */
  rewritten(raised: Partial<Record<NumericSetting, number>> = {}): Alternative[] {
    const { engine, key, stored } = this;
    const { value } = stored;
    const isPackable = value.length <= MOST_PACKED_ELEMENTS && (value.largestElement() ?? 0) <= MOST_PACKED_BYTES;
    if (!isPackable || value.length < this.length) return [];
    const meter = new Meter({ ...engine.target, settings: { ...engine.settings, ...raised } });
    meterShape(
      meter,
      new Shaper(engine, [meter.target]).shapeOf(value),
      key.length,
      stored.expiresAt !== null,
      'afresh',
    );
    const changes = Object.entries(raised).map(([name, to]) => this.setting(name as NumericSetting, to));
    const condition = changes.length === 0 ? 'Written anew' : `With ${changes.join(' and ')}`;
    const { encoding, allocated, exact } = meter;
    return encoding === value.encoding ? [] : [{ condition, encoding, allocated, exact }];
  }
}
