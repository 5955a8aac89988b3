/** The index that orders a hash's fields by TTL. The model knows its sizes, but not which field is where. */
import { POINTER_BYTES } from '../../memory/string.js';
import { unknown } from '../members.js';
import type { Formats } from './format.js';
import { radixFormats } from './radix.js';
import { TABLE_FORMATS } from './table.js';

const LEAF = ['raxNode of TTLs'];

export const FIELD_TTL_FORMATS: Formats = {
  ...TABLE_FORMATS,
  ...radixFormats('TTLs', []),
  FirstSegHdr: { under: LEAF, write: (out) => out.outline('FirstSegHdr', 'heads the fields that expire together') },
  NextSegHdr: { under: ['FirstSegHdr'], write: (out) => out.outline('NextSegHdr', 'heads 16 more of the same time') },
  pVector: {
    under: LEAF,
    write(out) {
      out.put('len, alloc', POINTER_BYTES, unknown('size', 'entries, and the size of this vector'));
      out.rest('data', unknown('pointer', 'the entries that expire in one window'));
    },
  },
};
