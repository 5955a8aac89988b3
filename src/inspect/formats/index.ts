/** The format of every allocation that the memory model lists. */
import { ARRAY_FORMATS } from './array.js';
import { ELEMENT_FORMATS } from './element.js';
import type { Formats } from './format.js';
import { HASH_FORMATS } from './hash.js';
import { LIST_FORMATS } from './list.js';
import { MODULE_FORMATS } from './module.js';
import { PACK_FORMATS } from './pack.js';
import { STREAM_FORMATS } from './stream.js';
import { TABLE_FORMATS } from './table.js';
import { ZSET_FORMATS } from './zset.js';

export { FIELD_TTL_FORMATS } from './field-ttls.js';
export { KEY_FORMATS } from './key.js';

export const VALUE_FORMATS: Formats = {
  ...ELEMENT_FORMATS,
  ...PACK_FORMATS,
  ...TABLE_FORMATS,
  ...HASH_FORMATS,
  ...LIST_FORMATS,
  ...ZSET_FORMATS,
  ...STREAM_FORMATS,
  ...ARRAY_FORMATS,
  ...MODULE_FORMATS,
};
