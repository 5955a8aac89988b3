import { RdbType } from '../../rdb/format.js';
import { loadOpenedElement, openArrayElement, readArrayFront, readArrayIndex } from '../../rdb/values/array.js';
import { ArrayValue } from '../array/array-value.js';
import type { LoaderSet } from '../loader.js';

export const ARRAY_LOADERS: LoaderSet = {
  [RdbType.ARRAY]: (input, runtime) => {
    const array = new ArrayValue(runtime);
    const { count, lastInsert } = readArrayFront(input);
    array.cursor = BigInt.asUintN(64, lastInsert + 1n);
    for (let left = count; left > 0; left--)
      array.set(readArrayIndex(input), openArrayElement(input) ?? loadOpenedElement(input));
    return array;
  },
};
