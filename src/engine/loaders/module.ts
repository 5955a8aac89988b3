import { RdbType } from '../../rdb/format.js';
import type { RdbInput } from '../../rdb/input.js';
import { moduleNameOf, refuseUntaggedModule, Tag } from '../../rdb/values/module.js';
import type { LoaderSet } from '../loader.js';
import { type ModuleField, ModuleValue } from '../values/module.js';

const FLOAT_BYTES = 4;
const DOUBLE_BYTES = 8;

const numberField =
  (number: number | bigint): ModuleField =>
  (writer) =>
    writer.length(number);

function readField(input: RdbInput, tag: number): ModuleField {
  if (tag === Tag.SIGNED || tag === Tag.UNSIGNED) return numberField(input.bigLength());
  if (tag === Tag.STRING) {
    const text = input.latin1();
    return (writer) => writer.string(text);
  }
  if (tag !== Tag.FLOAT && tag !== Tag.DOUBLE) input.fail(`module data has a field of unknown kind ${tag}`);
  input.raw(tag === Tag.FLOAT ? FLOAT_BYTES : DOUBLE_BYTES);
  const bytes = Buffer.from(input.block.bytes.subarray(input.start, input.end));
  return (writer) => writer.raw(bytes);
}

function loadModule(input: RdbInput): ModuleValue {
  const id = input.bigLength();
  const fields = [numberField(id)];
  const start = input.offset;
  let expansion = 0;
  for (let tag = input.length(); tag !== Tag.END; tag = input.length()) {
    fields.push(numberField(tag), readField(input, tag));
    if (tag === Tag.STRING && input.compressed) expansion += input.stringLength - input.storedLength;
  }
  fields.push(numberField(Tag.END));
  return new ModuleValue(moduleNameOf(id), input.offset - start + expansion, fields);
}

export const MODULE_LOADERS: LoaderSet = {
  [RdbType.MODULE_2]: loadModule,
  [RdbType.MODULE_PRE_GA]: refuseUntaggedModule,
};
