/**
 * The members of the server's structs, in order, for the byte view. Their sizes are traits of a profile, and a test
 * holds the two together.
 *
 *     name        8 bytes          name:4    4 bytes          name:4b    4 bits, lowest first          _:4    padding
 */
import type { Profile } from './profile.js';

const dictht = (at: number): string => `ht[${at}].table ht[${at}].size ht[${at}].sizemask ht[${at}].used`;
const DICT_TABLES = 'type ht_table[0] ht_table[1] ht_used[0] ht_used[1] rehashidx';
const DICT_SIZES = 'ht_size_exp[0]:1 ht_size_exp[1]:1';
const HASHTABLE = `type rehash_idx tables[0] tables[1] used[0] used[1] bucket_exp[0]:1 bucket_exp[1]:1 pause_rehash:2
  pause_auto_shrink:2 _:2 child_buckets[0] child_buckets[1]`;
const NODE_FLAGS = 'count:2 encoding:2b container:2b recompress:1b extra:11b';
const STREAM_IDS = 'length last_id:16 first_id:16 max_deleted_entry_id:16 entries_added';
const STREAM_GROUPS = 'cgroups cgroups_ref min_cgroup_last_id:16 min_cgroup_last_id_valid:4 _:4';
const NACK = 'delivery_time delivery_count consumer';

/** Each as the first release that has it declares it. */
const FIRST = {
  robj: 'type:4b encoding:4b lru:3 refcount:4 ptr',
  dict: `type privdata ${dictht(0)} ${dictht(1)} rehashidx iterators:4 _:4`,
  dictEntry: 'key val next',
  dictEntryNoValue: 'key next',
  hashtable: HASHTABLE,
  list: 'head tail dup free match len',
  listNode: 'prev next value',
  quicklist: 'head tail count len:4 fill:2 compress:2',
  quicklistNode: `prev next zl sz:4 ${NODE_FLAGS}`,
  zset: 'dict zsl',
  zskiplist: 'header tail length level:4 _:4',
  zskiplistNode: 'obj score backward',
  zskiplistLevel: 'forward span:4 _:4',
  /** The span of the lowest level is always 1, so later releases keep something else there. */
  zskiplistLevel0: 'forward span:4 _:4',
  listpackEx: 'expireTime:6 flags:2 next key lp',
  ExpireMeta: 'expireTime:6 flags:2 next',
  FirstSegHdr: 'head totalItems:4 numSegs:4',
  NextSegHdr: 'head prevSeg firstSeg',
  rax: 'head numele numnodes',
  raxNode: 'iskey:1b isnull:1b iscompr:1b size:29b',
  stream: 'rax length last_id:16 cgroups',
  streamCG: 'last_id:16 pel consumers',
  streamNACK: NACK,
  streamConsumer: 'seen_time name pel',
  idmpProducer: 'idmp_dict idmp_head idmp_tail',
  idmpEntry: 'next id:16 iid_len',
  redisArray: `count insert_idx dir_alloc dir_highest_used num_slices alloc_size slice_size:4 sdir_len:4 sdir_cap:4 _:4
    dir superdir`,
  denseSlice: 'encoding:1 _:3 count:4 offset:4 winsize:4 max_idx:4 _:4 items',
  sparseSlice: 'encoding:1 _:3 count:4 cap:4 _:4 offsets values',
  arSDirEntry: 'block_id count:4 _:4 slots',
  moduleValue: 'type value',
};

export type StructName = keyof typeof FIRST;
type Declarations = Readonly<Record<StructName, string>>;

const CHANGES: Readonly<Record<string, Partial<Declarations>>> = {
  'redis-4.0': {
    dict: `type privdata ${dictht(0)} ${dictht(1)} rehashidx iterators`,
    quicklist: 'head tail count len fill:2 compress:2 _:4',
    zskiplistNode: 'ele score backward',
  },
  'redis-5.0': { zskiplistLevel: 'forward span', zskiplistLevel0: 'forward span' },
  'redis-6.0': { quicklist: 'head tail count len fill:2 compress:2 bookmark_count:4' },
  'redis-6.2': { dict: `type privdata ${dictht(0)} ${dictht(1)} rehashidx pauserehash:2 _:6` },
  'redis-7.0': {
    dict: `${DICT_TABLES} pauserehash:2 ${DICT_SIZES} _:4`,
    quicklistNode: `prev next entry sz ${NODE_FLAGS} _:4`,
    stream: `rax ${STREAM_IDS} cgroups`,
    streamCG: 'last_id:16 entries_read pel consumers',
  },
  'redis-7.2': { streamConsumer: 'seen_time active_time name pel' },
  'redis-7.4': { dict: `${DICT_TABLES} pauserehash:15b useStoredKeyApi:1b ${DICT_SIZES} pauseAutoResize:2 _:2` },
  'redis-8.2': {
    robj: 'type:4b encoding:4b lru:3 iskvobj:1b expirable:1b refcount:30b ptr',
    listpackEx: 'expireTime:6 flags:2 next lp',
    stream: `rax ${STREAM_IDS} ${STREAM_GROUPS}`,
    streamNACK: `${NACK} cgroup_ref_node`,
  },
  'redis-8.4': {
    dict: `${DICT_TABLES} pauserehash:4 ${DICT_SIZES} pauseAutoResize:15b useStoredKeyApi:1b`,
    dictEntry: 'next key val',
    dictEntryNoValue: 'next key',
    quicklist: 'head tail count len alloc_size fill:2 compress:2 bookmark_count:4',
    zskiplist: 'header tail length level:4 _:4 alloc_size',
    rax: 'head numele numnodes alloc_size',
    stream: `rax ${STREAM_IDS} alloc_size ${STREAM_GROUPS}`,
    streamCG: 'last_id:16 entries_read pel pel_by_time consumers',
  },
  'redis-8.6': {
    robj: 'type:4b encoding:4b refcount:23b iskvobj:1b metabits:1 lru:3 ptr',
    dict: `${DICT_TABLES} pauserehash:4 ${DICT_SIZES} pauseAutoResize:2`,
    zskiplistNode: 'score backward',
    zskiplistLevel0: 'forward sdsoffset:2 levels:1 _:5',
    stream: `rax ${STREAM_IDS} alloc_size ${STREAM_GROUPS} idmp_duration idmp_max_entries idmp_producers iids_added
      iids_duplicates`,
    streamCG: 'last_id:16 entries_read pel pel_time_head pel_time_tail consumers',
    streamNACK: `${NACK} cgroup_ref_node id:16 pel_prev pel_next`,
  },
  'redis-8.8': { streamCG: 'last_id:16 entries_read pel pel_time_head pel_time_tail pel_nack_tail consumers' },
  'valkey-8.0': { dict: `${DICT_TABLES} pauserehash:2 ${DICT_SIZES} pauseAutoResize:2 _:2` },
  'valkey-8.1': {
    robj: 'type:4b encoding:4b lru:3 hasexpire:1b hasembkey:1b refcount:30b ptr',
    zskiplistLevel0: 'forward height',
    rax: 'head numele numnodes alloc_size',
  },
  'valkey-9.1': {
    robj: 'type:4b encoding:4b lru:3 hasexpire:1b hasembkey:1b hasembval:1b refcount:29b val_ptr',
    hashtable: `${HASHTABLE} safe_iterators`,
    zskiplistNode: 'score backward',
    stream: `cgroups rax ${STREAM_IDS}`,
  },
};

export interface DeclaredMember {
  /** Null for padding. */
  readonly name: string | null;
  readonly bits: number;
}

export type Structs = Readonly<Record<StructName, readonly DeclaredMember[]>>;

function parseMember(word: string): DeclaredMember {
  const [name, width = '8'] = word.split(':');
  return { name: name === '_' ? null : name, bits: Number.parseInt(width, 10) * (width.endsWith('b') ? 1 : 8) };
}

export function structsOf({ lineage }: Profile): Structs {
  const declarations: Declarations = Object.assign({}, FIRST, ...[...lineage].map((release) => CHANGES[release]));
  const parsed = Object.entries(declarations).map(([name, text]) => [name, text.split(/\s+/).map(parseMember)]);
  return Object.fromEntries(parsed);
}
