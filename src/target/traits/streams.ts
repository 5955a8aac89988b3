/** How a release keeps streams, what `MEMORY USAGE` says of them, and how their commands behave. */

export interface StreamTraits {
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
  /** A `reserved` node starts with room for 4 KiB, counts deleted entries as its own, and is cut to size when full. */
  readonly streamNodeGrowth: 'exact' | 'reserved';
  /** Whether a stream has a tree that leads from each pending entry to the groups that wait for it. */
  readonly streamGroupReferences: boolean;
  /** Whether a stream remembers the idempotent ids of its producers. */
  readonly streamIdempotency: boolean;
  /** How a group orders its pending entries by the time of their delivery. */
  readonly pendingByTime: 'none' | 'radix-tree' | 'list';

  /**
   * How `MEMORY USAGE` counts a stream. The first two guess 244 bytes for each radix node, and the first also leaves
   * out the header and the listpacks' rounding. `tracked` reads a running total.
   */
  readonly streamUsage: 'bare-listpacks' | 'guessed-trees' | 'measured-trees' | 'tracked';
  /** Whether `MEMORY USAGE` averages groups and consumers in floating point, which can lose a byte. */
  readonly streamUsageAverages: boolean;
  /** Whether the running total includes the tree of those producers. */
  readonly streamUsageCountsProducerTree: boolean;

  /** Whether `COPY` keeps the order of the deliveries of one millisecond, or sorts them by id. */
  readonly copyKeepsDeliveryOrder: boolean;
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
}
