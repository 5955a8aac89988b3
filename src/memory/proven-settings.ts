/** A dump does not record its server's thresholds, but a compact value beyond one proves that it was higher. */
import { quote } from '../base/text.js';
import { settingName } from '../target/setting-specs.js';
import type { Settings, Threshold } from '../target/settings.js';
import type { Target } from '../target/target.js';
import type { KeyRecord } from './key-record.js';
import { nodeByteLimit } from './quicklist-rules.js';
import type { ProvenSetting } from './scan-summary.js';
import type { ValueShape } from './shape.js';

const LOWEST_FILL = -5;
/** An overwritten element can take a node past its limit, so only a node of many elements is evidence. */
const TELLING_NODE_ENTRIES = 16;

export class SettingEvidence {
  /** The settings that fit everything so far. */
  private readonly fitting: Record<Threshold | 'listMaxSize', number>;
  private readonly found = new Map<keyof Settings, ProvenSetting>();

  constructor(private readonly target: Target) {
    this.fitting = { ...target.settings };
  }

  observe(shape: ValueShape, record: KeyRecord): void {
    const { type, stored, length } = shape;
    if (stored === 'elements' || stored === 'zipmap') return;
    const largestElement = shape.unread === null ? shape.largestElement : 0;
    const { fitting } = this;
    if (stored === 'intset') {
      if (length > fitting.setMaxIntsetEntries) this.raise('setMaxIntsetEntries', shape, record);
    } else if (type === 'hash') {
      if (length > fitting.hashMaxEntries) this.raise('hashMaxEntries', shape, record);
      if (largestElement > fitting.hashMaxValue) this.raise('hashMaxValue', shape, record);
    } else if (type === 'zset') {
      if (length > fitting.zsetMaxEntries) this.raise('zsetMaxEntries', shape, record);
      if (largestElement > fitting.zsetMaxValue) this.raise('zsetMaxValue', shape, record);
    } else if (type === 'set') {
      if (length > fitting.setMaxEntries) this.raise('setMaxEntries', shape, record);
      if (largestElement > fitting.setMaxValue) this.raise('setMaxValue', shape, record);
    } else if (stored !== 'ziplist') this.observeNodes(shape, record);
    else if (length > fitting.listMaxEntries) this.raise('listMaxEntries', shape, record);
  }

  /** Notes a setting that the caller has its own evidence for. */
  prove(field: keyof Settings, value: string, evidence: string): void {
    this.found.set(field, { name: settingName(this.target.profile, field), value, evidence });
  }

  list(): ProvenSetting[] {
    return [...this.found.values()];
  }

  private raise(field: Threshold, shape: ValueShape, record: KeyRecord): void {
    const { profile } = this.target;
    const onLength = field.endsWith('Value');
    const figure = onLength ? shape.largestElement : shape.length;
    this.fitting[field] = 2 ** Math.ceil(Math.log2(figure));
    const targetHasIt =
      field === 'listMaxEntries'
        ? profile.list === 'linkedlist'
        : profile.packsSets || shape.stored !== 'listpack' || shape.type !== 'set';
    const holds = onLength ? `an element of ${figure} bytes` : `${figure} entries`;
    if (targetHasIt)
      this.prove(
        field,
        String(this.fitting[field]),
        `${quote(record.key())} is stored as ${shape.stored} with ${holds}`,
      );
  }

  private observeNodes({ nodes }: ValueShape, record: KeyRecord): void {
    const { fitting } = this;
    for (let index = 0; index < nodes.count; index++) {
      const { size, entries } = nodes.pieces[index];
      if (entries < TELLING_NODE_ENTRIES || size <= 1.5 * nodeByteLimit(fitting.listMaxSize)) continue;
      let fill = -1;
      while (fill > LOWEST_FILL && size > nodeByteLimit(fill)) fill--;
      if (size > nodeByteLimit(fill) || this.target.profile.list === 'linkedlist') continue;
      fitting.listMaxSize = fill;
      this.prove(
        'listMaxSize',
        String(fill),
        `${quote(record.key())} has a node of ${size} bytes and ${entries} elements`,
      );
    }
  }
}
