/** The value of a module's type. Only the module knows its layout, so its serialized fields stand in for it. */
import type { Meter } from '../../memory/meter.js';
import { meterModule } from '../../memory/predict/key.js';
import { RdbType } from '../../rdb/format.js';
import type { RdbWriter } from '../../rdb/writer.js';
import type { Value } from '../value.js';

/** Writes one field as it was read. */
export type ModuleField = (writer: RdbWriter) => void;

export class ModuleValue implements Value {
  readonly type = 'module';
  readonly encoding = 'raw';

  constructor(
    /** Such as `ReJSON-RL`. */
    readonly typeName: string,
    /** The bytes of the fields, with every string expanded. */
    readonly length: number,
    private readonly fields: readonly ModuleField[],
  ) {}

  largestElement(): null {
    return null;
  }

  copy(): ModuleValue {
    return this;
  }

  measure(meter: Meter): void {
    meter.subject = this;
    meterModule(meter, this.length);
  }

  rdbType(): number {
    return RdbType.MODULE_2;
  }

  serialize(writer: RdbWriter): void {
    for (const field of this.fields) field(writer);
  }
}
