import { msOf, type StreamId, sequenceOf } from '../../encodings/stream-id.js';
import type { RdbWriter } from '../writer.js';

/** Outside a node and a pending list, a dump holds an id as two lengths. */
export function writeId(writer: RdbWriter, id: StreamId): void {
  writer.length(msOf(id));
  writer.length(sequenceOf(id));
}
