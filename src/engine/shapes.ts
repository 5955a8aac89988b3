/** The shape of a live value, for sizing it on another target. It is what the sizer reads in the value's dump. */
import { Pipe } from '../base/pipe.js';
import type { ValueShape } from '../memory/shape.js';
import { RdbInput } from '../rdb/input.js';
import { Sizer } from '../rdb/sizer.js';
import { RdbWriter } from '../rdb/writer.js';
import type { Target } from '../target/target.js';
import type { Runtime } from './runtime.js';
import type { Value } from './value.js';

export class Shaper {
  private readonly sizer: Sizer;
  private readonly writer: RdbWriter;
  private readonly input: RdbInput;

  constructor({ target, profile, now }: Runtime, alsoFor: readonly Target[]) {
    const pipe = new Pipe();
    this.sizer = new Sizer([target, ...alsoFor], now);
    this.sizer.shape.scoreFormat = profile.scoreFormat;
    this.writer = new RdbWriter(profile, false, (bytes) => pipe.write(bytes));
    this.input = new RdbInput(pipe);
  }

  /** The shape is good until the next call. */
  shapeOf(value: Value): ValueShape {
    value.serialize(this.writer);
    this.writer.flush();
    return this.sizer.read(this.input, value.rdbType(this.writer.profile));
  }
}
