/** The structs of a stream. memory/stream.ts draws how they hang together. */
import { formatStreamId, msOf, type StreamId, sequenceOf } from '../../encodings/stream-id.js';
import type { Consumer, ConsumerGroup, Pending } from '../../engine/stream/consumer-group.js';
import type { StreamValue } from '../../engine/stream/stream-value.js';
import type { RadixTree } from '../../engine/tables/radix-tree.js';
import type { FieldWriter } from '../field-writer.js';
import { integer, label, type Member, pointer, RUNNING_TOTAL, size, state, unknown } from '../members.js';
import type { Formats, Part } from './format.js';
import { radixFormats } from './radix.js';
import { writeNewSds } from './sds.js';

const BY_TIME = unknown('pointer', 'orders pending entries by time');
const CACHED = unknown('state', 'caches the lowest group last_id');

/** In a struct, an id is two native integers. */
const idMember = (id: StreamId, about: string): Member =>
  integer('state', (sequenceOf(id) << 64n) | msOf(id), about, formatStreamId(id));

const ofName = ({ subject }: Part<{ readonly name: string }>): string => label(subject.name);

function writeStream(out: FieldWriter, { subject: stream }: Part<StreamValue>): void {
  const { idempotency } = stream;
  out.struct('stream', {
    rax: pointer('rax', 'the listpacks, by their first id'),
    length: size(stream.length, 'entries that are not deleted'),
    last_id: idMember(stream.lastId, 'the highest id so far'),
    first_id: idMember(stream.firstId, 'the lowest id that is left'),
    max_deleted_entry_id: idMember(stream.highestDeletedId, 'the highest id that XDEL took'),
    entries_added: state(stream.entriesAdded, 'entries ever added'),
    alloc_size: RUNNING_TOTAL,
    cgroups: pointer(stream.groups && 'rax', 'the consumer groups, by name'),
    cgroups_ref: pointer(stream.references?.tree ? 'rax' : null, 'the groups that wait for each id'),
    min_cgroup_last_id: CACHED,
    min_cgroup_last_id_valid: CACHED,
    idmp_duration: state(idempotency?.seconds ?? 0, 'seconds that an idempotent id is kept'),
    idmp_max_entries: state(idempotency?.mostIds ?? 0, 'ids kept for each producer'),
    idmp_producers: pointer(idempotency?.producers ? 'rax' : null, 'the producers, by name'),
    iids_added: state(idempotency?.added ?? 0, 'entries that came with such an id'),
    iids_duplicates: state(idempotency?.duplicates ?? 0, 'repeats that were refused'),
  });
}

function writeGroup(out: FieldWriter, { subject: group }: Part<ConsumerGroup>): void {
  out.struct('streamCG', {
    last_id: idMember(group.lastId, 'the last id that was delivered'),
    entries_read: state(group.entriesRead, 'for the lag; -1 if it is not known'),
    pel: pointer('rax', 'delivered and not acknowledged'),
    pel_by_time: pointer('rax', 'the same, by delivery time'),
    pel_time_head: BY_TIME,
    pel_time_tail: BY_TIME,
    pel_nack_tail: BY_TIME,
    consumers: pointer('rax', 'the consumers, by name'),
  });
}

function writePending(out: FieldWriter, { subject: pending }: Part<Pending>): void {
  out.struct('streamNACK', {
    delivery_time: state(pending.deliveredAt, 'the last delivery, in Unix ms'),
    delivery_count: state(pending.deliveries, 'deliveries so far'),
    consumer: pointer(pending.consumer && label(pending.consumer.name), 'who has it'),
    cgroup_ref_node: pointer('listNode', 'its place in cgroups_ref'),
    id: idMember(pending.id, "the entry's id"),
    pel_prev: BY_TIME,
    pel_next: BY_TIME,
  });
}

function writeConsumer(out: FieldWriter, { subject: consumer }: Part<Consumer>): void {
  out.struct('streamConsumer', {
    seen_time: state(consumer.seenAt, 'its last attempt, in Unix milliseconds'),
    active_time: state(consumer.activeAt, 'its last success; -1 is never'),
    name: pointer(label(consumer.name), 'its name'),
    pel: pointer('rax', 'its share of the pending entries'),
  });
}

export const STREAM_FORMATS: Formats = {
  stream: { write: writeStream },
  ...radixFormats('nodes', ['stream']),
  ...radixFormats('groups', ['stream']),
  streamCG: { under: ['raxNode of groups'], of: ofName, write: writeGroup },
  ...radixFormats('pending entries', ['streamCG']),
  ...radixFormats('pending entries by time', ['streamCG'], false),
  streamNACK: {
    under: ['raxNode of pending entries'],
    each: (tree: RadixTree<Pending>) => tree.values(),
    of: ({ subject }: Part<Pending>) => formatStreamId(subject.id),
    write: writePending,
  },
  ...radixFormats('consumers', ['streamCG']),
  streamConsumer: { under: ['raxNode of consumers'], of: ofName, write: writeConsumer },
  'consumer name': {
    title: 'name sds',
    under: ['streamConsumer'],
    write: (out, { profile, subject }: Part<Consumer>) => writeNewSds(out, profile, 'name', subject.name),
  },
  ...radixFormats("a consumer's entries", ['streamConsumer']),
  ...radixFormats('group references', ['stream']),
  'list of group references': {
    under: ['raxNode of group references'],
    write: (out) => out.outline('list', 'lists the groups that wait for an id'),
  },
  'listNode of a group reference': {
    under: ['list of group references'],
    write: (out) => out.outline('listNode', 'one group that waits for an id'),
  },
  ...radixFormats('producers', ['stream']),
  idmpProducer: {
    under: ['raxNode of producers'],
    of: ofName,
    write: (out) => out.outline('idmpProducer', "finds and orders a producer's ids"),
  },
  idmpEntry: {
    under: ['idmpProducer'],
    write(out) {
      out.outline('idmpEntry', 'ties an idempotent id to its entry');
      out.rest('iid', unknown('data', 'the id that the producer gave'));
    },
  },
};
