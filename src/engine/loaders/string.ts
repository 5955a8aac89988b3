import { RdbType } from '../../rdb/format.js';
import type { LoaderSet } from '../loader.js';
import { StringValue } from '../values/string.js';

export const STRING_LOADERS: LoaderSet = {
  [RdbType.STRING]: (input, runtime) => {
    const text = input.latin1();
    return StringValue.loaded(runtime, text, !input.compressed && input.storedLength < text.length);
  },
};
