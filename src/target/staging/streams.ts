export interface StreamsTraits {
  /** The type byte under which a dump holds a stream, or null where there are no streams. */
  readonly streamRdbType: number | null;
  /** What `OBJECT ENCODING` calls a stream. The first release forgot to give it a name. */
  readonly streamEncoding: 'unknown' | 'stream';
  /** The sizes of `stream`, `streamCG`, `streamConsumer`, `streamNACK` and `rax`. */
  readonly streamBytes: number;
  readonly streamGroupBytes: number;
  readonly streamConsumerBytes: number;
  readonly streamPendingBytes: number;
  readonly radixTreeBytes: number;
  /** Whether a radix node that gains a child stays in a larger block that it happens to have. */
  readonly radixKeepsSpareRoom: boolean;
  /**
   * How `MEMORY USAGE` counts a stream. The first two guess 244 bytes for each radix node, and the first also leaves
   * out the header and the listpacks' rounding. `tracked` reads a running total.
   */
  readonly streamUsage: 'bare-listpacks' | 'guessed-trees' | 'measured-trees' | 'tracked';
  /** Whether `MEMORY USAGE` averages groups and consumers in floating point, which can lose a byte. */
  readonly streamUsageAverages: boolean;
  /** Whether a stream has a tree that leads from each pending entry to the groups that wait for it. */
  readonly streamGroupReferences: boolean;
  /** Whether a stream remembers the idempotent ids of its producers. */
  readonly streamIdempotency: boolean;
  /** Whether the running total includes the tree of those producers. */
  readonly streamUsageCountsProducerTree: boolean;
  /** How a group orders its pending entries by the time of their delivery. */
  readonly pendingByTime: 'none' | 'radix-tree' | 'list';
  /** Whether `COPY` keeps the order of the deliveries of one millisecond, or sorts them by id. */
  readonly copyKeepsDeliveryOrder: boolean;
  /** A `reserved` node starts with room for 4 KiB, counts deleted entries as its own, and is cut to size when full. */
  readonly streamNodeGrowth: 'exact' | 'reserved';
  /** Whether a claim drops a pending entry whose message has been deleted. */
  readonly claimDropsDeleted: boolean;
  /** Whether a read or a claim that delivers nothing still creates its consumer. */
  readonly createsIdleConsumers: boolean;
  /** From where a group looks for deleted entries before it trusts its count of entries read. */
  readonly tombstonesFrom: 'next-entry' | 'last-delivered';
  /** Whether a group's lag is the stream's length once trimming has passed the group. */
  readonly lagAfterTrimming: boolean;
  /** Whether `ENTRIESREAD` is cut to the number of entries ever added. */
  readonly capsEntriesRead: boolean;
  /** Whether `XSETID` refuses an id below the highest deleted one. */
  readonly setIdChecksDeleted: boolean;
  /** What `+` stands for in `XREAD`. */
  readonly streamNewest: 'last-id' | 'last-id-unless-empty' | 'last-entry';
  /** Whether trimming with `~` goes entry by entry when it must mind the groups, and not by whole nodes only. */
  readonly approximateTrimEntersNodes: boolean;
  /** Whether the refusal of an `XREAD` with too few ids names the command, and whether it also mentions `+`. */
  readonly unbalancedReadWording: 'fixed' | 'named' | 'named-with-newest';
  readonly arrays: boolean;
  /** How a sparse HyperLogLog's string grows: by doubling, or by 300 bytes at most, with or without the rounding. */
  readonly hllGrowth: 'greedy' | 'stepped' | 'stepped-and-rounded';
  readonly hllEstimator: 'bias-corrected' | 'loglog-beta' | 'ertl';
  /** Whether `PFMERGE` of sparse values gives a sparse one. */
  readonly hllMergeKeepsSparse: boolean;
  /** Whether `BITCOUNT` answers zero for negative ends in the wrong order, even where both lie before the string. */
  readonly bitCountRefusesBackwardRange: boolean;
  /** Whether `BITCOUNT` and `BITPOS` check their arguments before they look the key up. */
  readonly bitRangeParsedFirst: boolean;
}

/** 'redis-3.0' gives every trait; each later release gives what changed. */
export const STREAMS: Readonly<Record<string, Partial<StreamsTraits>>> = {
  'redis-3.0': {
    streamRdbType: null,
    streamEncoding: 'unknown',
    streamBytes: 40,
    streamGroupBytes: 32,
    streamConsumerBytes: 24,
    streamPendingBytes: 24,
    radixTreeBytes: 24,
    radixKeepsSpareRoom: false,
    streamUsage: 'bare-listpacks',
    streamUsageAverages: false,
    streamGroupReferences: false,
    streamIdempotency: false,
    streamUsageCountsProducerTree: false,
    pendingByTime: 'none',
    copyKeepsDeliveryOrder: false,
    streamNodeGrowth: 'exact',
    claimDropsDeleted: false,
    createsIdleConsumers: false,
    tombstonesFrom: 'next-entry',
    lagAfterTrimming: false,
    capsEntriesRead: false,
    setIdChecksDeleted: false,
    streamNewest: 'last-id',
    approximateTrimEntersNodes: false,
    unbalancedReadWording: 'fixed',
    arrays: false,
    hllGrowth: 'greedy',
    hllEstimator: 'bias-corrected',
    hllMergeKeepsSparse: false,
    bitCountRefusesBackwardRange: false,
    bitRangeParsedFirst: false,
  },
  'redis-3.2': { bitCountRefusesBackwardRange: true },
  'redis-4.0': { hllEstimator: 'loglog-beta', hllMergeKeepsSparse: true },
  'redis-5.0': { streamRdbType: 15, hllEstimator: 'ertl' },
  'redis-6.0': { streamEncoding: 'stream' },
  'redis-6.2': { streamUsage: 'guessed-trees', streamNodeGrowth: 'reserved' },
  'redis-7.0': { streamRdbType: 19, streamBytes: 80, streamGroupBytes: 40, claimDropsDeleted: true },
  'redis-7.2': {
    streamRdbType: 21,
    streamConsumerBytes: 32,
    createsIdleConsumers: true,
    setIdChecksDeleted: true,
    unbalancedReadWording: 'named',
    hllGrowth: 'stepped',
  },
  'redis-7.4': { bitRangeParsedFirst: true },
  'redis-8.0': {
    tombstonesFrom: 'last-delivered',
    lagAfterTrimming: true,
    streamNewest: 'last-entry',
    unbalancedReadWording: 'named-with-newest',
  },
  'redis-8.2': {
    streamBytes: 112,
    streamPendingBytes: 32,
    streamGroupReferences: true,
    hllGrowth: 'stepped-and-rounded',
  },
  'redis-8.4': {
    streamBytes: 120,
    streamGroupBytes: 48,
    radixTreeBytes: 32,
    streamUsage: 'tracked',
    pendingByTime: 'radix-tree',
    capsEntriesRead: true,
  },
  'redis-8.6': {
    streamRdbType: 26,
    streamBytes: 160,
    streamGroupBytes: 56,
    streamPendingBytes: 64,
    streamIdempotency: true,
    pendingByTime: 'list',
    approximateTrimEntersNodes: true,
  },
  'redis-8.8': {
    streamRdbType: 27,
    streamGroupBytes: 64,
    radixKeepsSpareRoom: true,
    streamUsageCountsProducerTree: true,
    copyKeepsDeliveryOrder: true,
    arrays: true,
  },
  'valkey-8.0': {
    streamUsageAverages: true,
    hllGrowth: 'stepped-and-rounded',
    tombstonesFrom: 'last-delivered',
    bitRangeParsedFirst: true,
  },
  'valkey-8.1': { radixTreeBytes: 32, streamUsage: 'measured-trees' },
  'valkey-9.0': { streamNewest: 'last-id-unless-empty' },
};
