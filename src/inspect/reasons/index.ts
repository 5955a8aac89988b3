/** Why a key has its encoding, and how near it is to another. */
import { ArrayValue } from '../../engine/array/array-value.js';
import { StreamValue } from '../../engine/stream/stream-value.js';
import { HashValue } from '../../engine/values/hash.js';
import { ListValue } from '../../engine/values/list/list-value.js';
import { SetValue } from '../../engine/values/set.js';
import { StringValue } from '../../engine/values/string.js';
import { ZsetValue } from '../../engine/values/zset/zset-value.js';
import type { Reasons } from '../inspection.js';
import type { Case } from './case.js';
import { hashReasons, setReasons, zsetReasons } from './collections.js';
import { arrayReasons, listReasons, streamReasons } from './sequences.js';
import { stringReasons } from './string.js';

export function reasonsFor(subject: Case): Reasons {
  const { value } = subject.stored;
  if (value instanceof StringValue) return stringReasons(subject, value);
  if (value instanceof HashValue) return hashReasons(subject, value);
  if (value instanceof SetValue) return setReasons(subject, value);
  if (value instanceof ZsetValue) return zsetReasons(subject, value);
  if (value instanceof ListValue) return listReasons(subject, value);
  if (value instanceof StreamValue) return streamReasons(subject, value);
  if (value instanceof ArrayValue) return arrayReasons(subject, value);
  const why =
    'The server calls every module value raw. Only the module knows its layout, so its size in the dump stands in.';
  return { why, next: null, limits: [], alternatives: [] };
}
