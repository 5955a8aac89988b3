/**
 * The members of the server's structs, in order, for the byte view. Their sizes are traits of a profile, and a test
 * holds the two together.
 *
 *     name        8 bytes          name:4    4 bytes          name:4b    4 bits, lowest first          _:4    padding
 */

/** Each as the first release that has it declares it. */
export const FIRST_STRUCTS = {
  robj: 'type:4b encoding:4b lru:3 refcount:4 ptr',
  dict: `
    type privdata ht[0].table ht[0].size ht[0].sizemask ht[0].used ht[1].table ht[1].size ht[1].sizemask ht[1].used
    rehashidx iterators:4 _:4`,
  dictEntry: 'key val next',
  dictEntryNoValue: 'key next',
  hashtable: `
    type rehash_idx tables[0] tables[1] used[0] used[1] bucket_exp[0]:1 bucket_exp[1]:1 pause_rehash:2
    pause_auto_shrink:2 _:2 child_buckets[0] child_buckets[1]`,
  list: 'head tail dup free match len',
  listNode: 'prev next value',
  quicklist: 'head tail count len:4 fill:2 compress:2',
  quicklistNode: 'prev next zl sz:4 count:2 encoding:2b container:2b recompress:1b extra:11b',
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
  streamNACK: 'delivery_time delivery_count consumer',
  streamConsumer: 'seen_time name pel',
  idmpProducer: 'idmp_dict idmp_head idmp_tail',
  idmpEntry: 'next id:16 iid_len',
  redisArray: `
    count insert_idx dir_alloc dir_highest_used num_slices alloc_size slice_size:4 sdir_len:4 sdir_cap:4 _:4 dir
    superdir`,
  denseSlice: 'encoding:1 _:3 count:4 offset:4 winsize:4 max_idx:4 _:4 items',
  sparseSlice: 'encoding:1 _:3 count:4 cap:4 _:4 offsets values',
  arSDirEntry: 'block_id count:4 _:4 slots',
  moduleValue: 'type value',
};

export type StructName = keyof typeof FIRST_STRUCTS;
export type StructDeclarations = Readonly<Record<StructName, string>>;
