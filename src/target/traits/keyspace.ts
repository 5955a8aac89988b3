/** How a release keeps a key with its name and its expiry, and finds it again. */

export interface KeyspaceTraits {
  /** Where a key's name lives: in an SDS of its own, inside its table entry, or inside the value's object. */
  readonly keyspaceEntry: 'dictEntry' | 'embeddedEntry' | 'kvobj';
  /** The largest key object that still takes a string value in. */
  readonly kvobjEmbedLimit: number;
  /** Whether that test counts the expiry. */
  readonly kvobjLimitCountsExpiry: boolean;
  /** Whether that test takes every name to have the smallest header. */
  readonly kvobjLimitRoundsName: boolean;
  /** Whether an embedded value starts where the pointer to it would be. */
  readonly kvobjReusesPointer: boolean;
  /** Whether eight bytes of rounding become a slot for a later expiry. */
  readonly kvobjClaimsRounding: boolean;
  /** Whether a load makes the key object first and gives it its expiry afterwards. */
  readonly loadAddsExpiryLater: boolean;
  /** Whether a key object that replaces one with a TTL gets a slot for an expiry even though the TTL is dropped. */
  readonly overwriteKeepsExpirySlot: boolean;

  /** Whether a keyspace table puts off a growth that would cross `maxmemory`, until it is badly overfull. */
  readonly growthMindsMaxmemory: boolean;
  /** Whether the cron job grows a keyspace table that is exactly full. */
  readonly cronGrowsFullTables: boolean;

  /** How cluster mode finds the keys of a slot. */
  readonly slotIndex: 'skiplist' | 'radix-tree' | 'entry-links' | 'table-per-slot';
  /** Whether cluster mode knows of databases other than 0. */
  readonly clusterDatabases: boolean;
}
