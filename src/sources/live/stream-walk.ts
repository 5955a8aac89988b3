/**
 * Reads the first entries of a stream and the counts of its groups, and lays out a stream of the same size from them.
 * The ids that were not read are spread evenly between the first and the last.
 */

import { Listpack } from '../../encodings/listpack.js';
import {
  formatStreamId,
  LAST_STREAM_ID,
  msOf,
  STREAM_ID_BYTES,
  type StreamId,
  sequenceOf,
  streamId,
  streamIdBytes,
} from '../../encodings/stream-id.js';
import { EntryFlag, entryItems } from '../../encodings/stream-node.js';
import { RdbType } from '../../rdb/format.js';
import { writeId } from '../../rdb/values/stream-id.js';
import type { RdbWriter } from '../../rdb/writer.js';
import type { Target } from '../../target/target.js';
import type { Excerpt, Notebook } from './excerpt.js';
import { ask, type Inquiry } from './inquiry.js';
import type { Pace } from './walk.js';
import { type Answer, encode, fieldsOf } from './wire.js';
import { MOST_GROUPS, UNKNOWN_WORK } from './work-limits.js';

interface Entry {
  readonly id: StreamId;
  readonly words: readonly string[];
}

interface Group {
  readonly name: string;
  readonly pending: number;
  readonly first: StreamId;
  readonly last: StreamId;
  readonly consumers: { name: string; pending: number }[];
}

interface StreamNode {
  readonly id: StreamId;
  readonly entries: number;
  readonly bytes: Buffer;
}

const IDS_PER_CHUNK = 2000;

function idOf(text: Answer): StreamId {
  const [ms, sequence] = `${text ?? '0-0'}`.split('-').map(BigInt);
  return streamId(ms, sequence);
}

/** The id number `index` of `count` rising ones from `first` to about `last`. */
function spread(first: StreamId, last: StreamId, index: number, count: number): StreamId {
  const span = msOf(last) - msOf(first) + 1n;
  const ms = (span * BigInt(index)) / BigInt(count);
  const firstInMs = (ms * BigInt(count) + span - 1n) / span;
  return streamId(msOf(first) + ms, BigInt(index) - firstInMs);
}

/** Packs the entries from `start` up to `end` for as long as XADD would put them in one node. */
function packNode({ profile, settings }: Target, entries: readonly Entry[], start: number, end: number): StreamNode {
  const { id, words: first } = entries[start];
  const fields = first.filter((_, at) => at % 2 === 0);
  const pack = new Listpack(profile);
  for (const item of [0, 0, fields.length, ...fields, 0]) pack.append(item);
  const last = Math.min(end, start + (settings.streamNodeMaxEntries || end));
  let at = start;
  for (; at < last; at++) {
    const { id: own, words } = entries[at];
    const size = words.reduce((sum, word) => sum + word.length, pack.size);
    if (at > start && settings.streamNodeMaxBytes > 0 && size >= settings.streamNodeMaxBytes) break;
    const same = words.length === first.length && fields.every((field, index) => field === words[2 * index]);
    const differences = [msOf(own) - msOf(id), sequenceOf(own) - sequenceOf(id)].map(
      (by) => `${BigInt.asIntN(64, by)}`,
    );
    const body = same ? words.filter((_, index) => index % 2 === 1) : [words.length / 2, ...words];
    const items = [same ? EntryFlag.SAME_FIELDS : 0, ...differences, ...body, entryItems(words.length / 2, same)];
    for (const item of items) pack.append(item);
  }
  pack.replace(pack.first(), at - start);
  return { id, entries: at - start, bytes: Buffer.from(pack.bytes()) };
}

function packNodes(target: Target, entries: readonly Entry[], count: number): StreamNode[] {
  const nodes: StreamNode[] = [];
  for (let at = 0; at < count; at += nodes[nodes.length - 1].entries) nodes.push(packNode(target, entries, at, count));
  return nodes;
}

function* groupChunks(notebook: Notebook, { name, pending, first, last, consumers }: Group): Iterable<Uint8Array> {
  function* ids(start: number, end: number, after: (writer: RdbWriter) => void): Iterable<Uint8Array> {
    yield notebook.bytesOf((writer) => writer.length(end - start));
    for (let from = start; from < end; from += IDS_PER_CHUNK) {
      yield notebook.bytesOf((writer) => {
        for (let index = from; index < Math.min(end, from + IDS_PER_CHUNK); index++) {
          writer.raw(streamIdBytes(spread(first, last, index, pending)));
          after(writer);
        }
      });
    }
  }
  const deliveredOnce = (writer: RdbWriter): void => {
    writer.int64(0);
    writer.length(1);
  };
  yield notebook.bytesOf((writer) => {
    writer.string(name);
    writeId(writer, last);
  });
  yield* ids(0, pending, deliveredOnce);
  yield notebook.bytesOf((writer) => writer.length(consumers.length));
  let owned = 0;
  for (const consumer of consumers) {
    yield notebook.bytesOf((writer) => {
      writer.string(consumer.name);
      writer.int64(0);
    });
    yield* ids(owned, owned + consumer.pending, () => {});
    owned += consumer.pending;
  }
}

function* groupsOf(key: string): Inquiry<Group[]> {
  const listOf = (answer: Answer): Map<string, Answer>[] => (Array.isArray(answer) ? answer.map(fieldsOf) : []);
  const [listed] = yield { commands: [encode('XINFO', 'GROUPS', key)], work: UNKNOWN_WORK };
  const groups: Group[] = [];
  for (const fields of listOf(listed).slice(0, MOST_GROUPS)) {
    const name = `${fields.get('name')}`;
    const commands = [encode('XINFO', 'CONSUMERS', key, name), encode('XPENDING', key, name)];
    const [members, summary] = yield { commands, work: UNKNOWN_WORK };
    const consumers = listOf(members).map((each) => ({
      name: `${each.get('name')}`,
      pending: Number(each.get('pending')),
    }));
    const [, first = null, last = null] = Array.isArray(summary) ? summary : [];
    const pending = consumers.reduce((sum, each) => sum + each.pending, 0);
    groups.push({ name, pending, first: idOf(first), last: idOf(last), consumers });
  }
  return groups;
}

export interface StreamExcerpt extends Excerpt {
  /** The pending entries of all groups. */
  readonly pending: number;
}

export function* walkStream(notebook: Notebook, target: Target, key: string, pace: Pace): Inquiry<StreamExcerpt> {
  const entries: Entry[] = [];
  for (let from = 0n; pace.read < pace.length && !pace.spent && from <= LAST_STREAM_ID; ) {
    const start = formatStreamId(from);
    const page = (yield* ask(pace.work, 'XRANGE', key, start, '+', 'COUNT', pace.step)) as [string, string[]][];
    if (page.length === 0) break;
    for (const [id, words] of page) {
      entries.push({ id: idOf(id), words });
      pace.add(1, id.length + words.join('').length);
    }
    from = entries[entries.length - 1].id + 1n;
  }
  const [newest] = (yield* ask(UNKNOWN_WORK, 'XREVRANGE', key, '+', '-', 'COUNT', 1)) as Answer[][];
  const lastId = idOf(newest?.[0] ?? null);
  const groups = yield* groupsOf(key);
  const read = entries.length;
  const length = read === 0 ? 0 : Math.max(pace.length, read);

  function* chunks(count: number): Iterable<Uint8Array> {
    const all = packNodes(target, entries, read);
    // The last node is seldom full, so repeating it would make too many.
    const full = all.length > 1 && count > read ? all.slice(0, -1) : all;
    const inFull = full.reduce((sum, node) => sum + node.entries, 0) || 1;
    const repeated = Math.floor(count / inFull) * full.length;
    const rest = packNodes(target, entries, count % inFull);
    const nodeCount = repeated + rest.length;
    yield notebook.bytesOf((writer) => writer.length(nodeCount));
    for (let index = 0; index < nodeCount; index++) {
      const node = index < repeated ? full[index % full.length] : rest[index - repeated];
      yield notebook.bytesOf((writer) => {
        writer.length(STREAM_ID_BYTES);
        writer.raw(streamIdBytes(count > read ? spread(entries[0].id, lastId, index, nodeCount) : node.id));
        writer.blob(node.bytes);
      });
    }
    // The pending entries of a stream that is cut short would have no entries to belong to.
    const kept = count === length ? groups : [];
    yield notebook.bytesOf((writer) => {
      writer.length(count);
      writeId(writer, lastId);
      writer.length(kept.length);
    });
    for (const group of kept) yield* groupChunks(notebook, group);
  }
  const pending = groups.reduce((sum, group) => sum + group.pending, 0);
  return { rdbType: RdbType.STREAM, read, length, pending, chunks };
}
