/** Module data: a run of tagged fields up to an end tag, which can be passed over without the module. */
import type { RdbInput } from '../input.js';

export const Tag = { END: 0, SIGNED: 1, UNSIGNED: 2, FLOAT: 3, DOUBLE: 4, STRING: 5 } as const;
/** A type's id is nine of these characters, six bits each, and then ten bits of version. */
const NAME_CHARACTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';
const NAME_LENGTH = 9;
const CHARACTER_BITS = 6;
const VERSION_BITS = 10;
const METADATA_CLASS_BYTES = 4;

let lastId = -1n;
let lastName = '';

/** Reads the id of a module's type and returns its name, such as `ReJSON-RL`. */
export const readModuleName = (input: RdbInput): string => moduleNameOf(input.bigLength());

export function moduleNameOf(id: bigint): string {
  if (id !== lastId) {
    lastId = id;
    lastName = Array.from({ length: NAME_LENGTH }, (_, index) => {
      const shift = VERSION_BITS + CHARACTER_BITS * (NAME_LENGTH - 1 - index);
      return NAME_CHARACTERS[Number(BigInt.asUintN(CHARACTER_BITS, id >> BigInt(shift)))];
    }).join('');
  }
  return lastName;
}

/** Passes over the fields, and returns their size with every string expanded. */
export function skipModuleFields(input: RdbInput): number {
  const start = input.offset;
  let expansion = 0;
  for (let tag = input.length(); tag !== Tag.END; tag = input.length()) {
    if (tag === Tag.SIGNED || tag === Tag.UNSIGNED) input.length();
    else if (tag === Tag.FLOAT) input.int32();
    else if (tag === Tag.DOUBLE) input.double();
    else if (tag !== Tag.STRING) input.fail(`module data has a field of unknown kind ${tag}`);
    else {
      input.skipString();
      if (input.compressed) expansion += input.stringLength - input.storedLength;
    }
  }
  return input.offset - start + expansion;
}

export function refuseUntaggedModule(input: RdbInput): never {
  const name = readModuleName(input);
  input.fail(
    `a value of the module type ${name} is in the format of Redis 4.0's release candidates, which only that module can read`,
  );
}

/** Passes over what modules have attached to a key, after its opcode. */
export function skipKeyMetadata(input: RdbInput): void {
  for (let classes = input.length(); classes > 0; classes--) {
    input.skip(METADATA_CLASS_BYTES);
    skipModuleFields(input);
  }
}
