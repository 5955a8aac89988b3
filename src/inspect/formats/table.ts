/** Redis's dict and Valkey's bucket table. memory/table.ts draws them. Which bucket a key is in, the hash seed decides. */
import type { Runtime } from '../../engine/runtime.js';
import type { Entry, Table } from '../../engine/tables/table.js';
import { TwoTables } from '../../engine/tables/two-tables.js';
import { POINTER_BYTES } from '../../memory/string.js';
import { BUCKET_SLOTS, bucketBytes, childrenFor, DICT_ENTRY_BYTES, linksVary } from '../../memory/table.js';
import type { FieldWriter, Members } from '../field-writer.js';
import { byChance, flag, integer, label, type Member, pointer, size, state, unknown } from '../members.js';
import type { Formats, Part } from './format.js';

type Chain = readonly Entry<unknown>[];

/** A table that only its size is known of: that of a stream's producer, or of a crowd of field TTLs. */
const UNMODELLED = 'only its size is modelled';
const SIDES = [0, 1] as const;
/** What a bucket with a child has left for entries. */
const CHAINED_SLOTS = BUCKET_SLOTS - 1;

function* chainsOf(table: Table<unknown>, side: 0 | 1): Generator<Chain> {
  for (let index = 0; index < table.bucketCounts[side]; index++) yield table.chain(side, index);
}

function sideMembers(table: Table<unknown>, side: 0 | 1): Members {
  const buckets = table.bucketCounts[side];
  let [entries, children] = [0, 0];
  for (const { length } of chainsOf(table, side)) {
    entries += length;
    children += childrenFor(length);
  }
  const array = pointer(
    buckets > 0 ? 'buckets' : null,
    side === 0 ? 'the table in use' : 'the table that a rehash fills',
  );
  const used = byChance(size(entries, 'entries in that table'), table.rehashing);
  const exponent = size(buckets > 0 ? Math.log2(buckets) : -1, 'buckets as a power of 2; -1 is none');
  return {
    [`ht[${side}].table`]: array,
    [`ht[${side}].size`]: size(buckets, 'buckets'),
    [`ht[${side}].sizemask`]: size(Math.max(0, buckets - 1), 'turns a hash into a bucket index'),
    [`ht[${side}].used`]: used,
    [`ht_table[${side}]`]: array,
    [`ht_used[${side}]`]: used,
    [`ht_size_exp[${side}]`]: exponent,
    [`tables[${side}]`]: array,
    [`used[${side}]`]: used,
    [`bucket_exp[${side}]`]: exponent,
    [`child_buckets[${side}]`]: byChance(size(children, 'buckets added where one overflowed'), buckets > 1),
  };
}

function writeStruct(out: FieldWriter, { subject: table, profile }: Part): void {
  const name = profile.table === 'dict' ? 'dict' : 'hashtable';
  if (table instanceof TwoTables) {
    const position = byChance(state(table.rehashIndex, 'next bucket to move; -1 is no rehash'), table.rehashing);
    const rehashPauses = state(0, 'above 0 while a rehash must wait');
    const resizePauses = state(0, 'above 0 while a resize must wait');
    out.struct(name, {
      type: pointer('functions', 'how to hash, compare and free'),
      privdata: pointer(null, 'passed to those functions'),
      ...sideMembers(table, 0),
      ...sideMembers(table, 1),
      rehashidx: position,
      rehash_idx: position,
      iterators: rehashPauses,
      pauserehash: rehashPauses,
      pause_rehash: rehashPauses,
      pauseAutoResize: resizePauses,
      pause_auto_shrink: resizePauses,
      useStoredKeyApi: flag(false, 'set only during some lookups'),
      safe_iterators: pointer(null, 'the iterators that are open'),
    });
  } else out.outline(name, UNMODELLED);
  out.rest('metadata', unknown('state', 'a byte count, or the field TTL index'));
}

const toEntry = (entry: Entry<unknown> | undefined, about: string): Member =>
  pointer(entry ? label(entry.key) : null, about);

/** One cache line of Valkey's table, with the entries of `chain` from its start. */
function writeBucket(out: FieldWriter, chain: Chain): void {
  const chained = chain.length > BUCKET_SLOTS;
  const filled = chained ? CHAINED_SLOTS : chain.length;
  const presence = ((2 ** filled - 1) << 1) | Number(chained);
  const summary = `${filled} of ${BUCKET_SLOTS}${chained ? ', chained' : ''}`;
  out.put('presence', 1, byChance(integer('tag', presence, 'a bit for a child, one for each slot', summary)));
  out.put('hashes', BUCKET_SLOTS, unknown('state', "a byte of each entry's hash"));
  for (let slot = 0; slot < filled; slot++) {
    out.put(`entries[${slot}]`, POINTER_BYTES, byChance(toEntry(chain[slot], 'an entry that hashes to this bucket')));
  }
  if (chained)
    out.put(`entries[${CHAINED_SLOTS}]`, POINTER_BYTES, byChance(pointer('child bucket', 'where the rest is')));
  else out.put(`entries[${filled}…]`, (BUCKET_SLOTS - filled) * POINTER_BYTES, unknown('unused', 'free slots'));
}

function writeBuckets(out: FieldWriter, { subject: table, profile }: Part): void {
  if (!(table instanceof TwoTables)) {
    out.rest('buckets', unknown('pointer', UNMODELLED));
    return;
  }
  const count = out.requested / bucketBytes(profile);
  const side = count === table.bucketCounts[0] ? 0 : 1;
  const moved = side === 0 ? Math.max(0, table.rehashIndex) : 0;
  out.put('moved', moved * bucketBytes(profile), byChance(unknown('unused', 'buckets that the rehash has emptied')));
  const write = (offset: number): void => {
    const [name, chain] = [`bucket[${moved + offset}]`, table.chain(side, moved + offset)];
    if (profile.table === 'buckets') out.grouped(name, () => writeBucket(out, chain));
    else out.put(name, POINTER_BYTES, byChance(toEntry(chain[0], 'the first entry that hashes to it')));
  };
  out.items('buckets', count - moved, out.requested, write, profile.table === 'buckets' ? BUCKET_SLOTS : 1);
}

/** For each link of a table, the part of its chain that starts there. */
function* links(table: unknown, { profile }: Runtime): Generator<Chain> {
  if (!(table instanceof TwoTables)) return;
  const isDict = profile.table === 'dict';
  for (const side of SIDES) {
    for (const chain of chainsOf(table, side)) {
      const count = isDict ? chain.length - Number(linksVary(profile, table.use)) : childrenFor(chain.length);
      for (let link = 0; link < count; link++) yield chain.slice(isDict ? link : (link + 1) * CHAINED_SLOTS);
    }
  }
}

function writeDictEntry(out: FieldWriter, { subject: chain, stored }: Part<Chain | undefined>): void {
  const name = out.requested < DICT_ENTRY_BYTES ? 'dictEntryNoValue' : 'dictEntry';
  if (chain === undefined) {
    out.outline(name, UNMODELLED);
    return;
  }
  const { type } = stored.value;
  out.struct(name, {
    key: toEntry(chain[0], type === 'hash' ? 'the field' : 'the member'),
    val:
      type === 'set'
        ? unknown('unused', 'a set has no values')
        : pointer(
            type === 'hash' ? 'value' : 'score',
            type === 'hash' ? "the field's value" : 'inside the skiplist node',
          ),
    next: byChance(toEntry(chain[1], 'the next in the same bucket')),
  });
}

export const TABLE_FORMATS: Formats = {
  dict: { under: ['zset', 'idmpProducer'], write: writeStruct },
  hashtable: { under: ['zset', 'raxNode of TTLs'], write: writeStruct },
  buckets: { under: ['dict', 'hashtable'], write: writeBuckets },
  dictEntry: { under: ['buckets'], forSome: true, each: links, write: writeDictEntry },
  'child bucket': {
    under: ['buckets'],
    each: links,
    write: (out, { subject: chain }: Part<Chain | undefined>) =>
      chain ? writeBucket(out, chain) : out.rest('bucket', unknown('pointer', UNMODELLED)),
  },
};
