import { firstProfile, type Profile } from '../profile.js';
import { FIRST_STRUCTS } from '../traits/structs.js';

export const REDIS_3_0: Profile = firstProfile({
  name: 'redis-3.0',
  verifiedAgainst: '3.0.7',

  // Formats and replies
  rdbVersion: 6,
  lzfUnmatchedTail: 4,
  jemalloc: 'pages-above-3584',
  modules: false,
  arrays: false,
  pack: 'ziplist',
  ziplistKeepsWidePrevlen: false,
  ziplistReplacesInPlace: false,
  listpackWidensBacklenEarly: true,
  replyDoubleFormat: 'printf',
  coordinateFormat: 'fixed',
  unknownCommandError: 'name',

  // Strings
  sdsHeader: 'len-and-free',
  sdsKeepsRounding: false,
  zeroedStringsGrow: true,
  trimsShortStrings: true,
  longArguments: 'trimmed',
  trimKeepsRounding: false,
  embstrLimit: 39,
  sharedIntegers: 'unless-evicting-after-load',
  integersKeepEmbstr: true,
  integersArriveShared: false,
  elementsAreObjects: true,
  hllGrowth: 'greedy',
  hllEstimator: 'bias-corrected',
  hllMergeKeepsSparse: false,
  bitCountRefusesBackwardRange: false,
  bitRangeParsedFirst: false,

  // The keyspace
  keyspaceEntry: 'dictEntry',
  kvobjEmbedLimit: 64,
  kvobjLimitCountsExpiry: true,
  kvobjLimitRoundsName: true,
  kvobjReusesPointer: false,
  kvobjClaimsRounding: true,
  loadAddsExpiryLater: true,
  overwriteKeepsExpirySlot: false,
  growthMindsMaxmemory: false,
  cronGrowsFullTables: false,
  slotIndex: 'skiplist',
  clusterDatabases: false,

  // Hash tables
  table: 'dict',
  tableStructBytes: 96,
  tableMetadataBytes: { keys: 0, expires: 0, hash: 0, set: 0, zset: 0 },
  bareDicts: [],
  keyHash: 'murmur2',
  dictGrowth: 'twice-the-entries',
  dictResizing: 'on-request',
  expandFinishesRehash: false,
  forkHoldsRehash: false,
  bucketsRehashEagerly: false,

  // Hashes and sets
  hashEntry: 'two-strings',
  hashInsert: 'add-then-find',
  presizesConvertedHash: false,
  loadPresizesHash: 'never',
  loadPacksLongPair: true,
  incrementsConvertHash: false,
  setnxConvertsFirst: true,
  fieldExpiry: 'none',
  fieldExpiryHeaderBytes: 0,
  expirySlotOutlives: 'no-write',
  fieldSyntax: 'fixed',
  indexesHashesBySlot: false,
  countsSerializedTimes: false,
  packsSets: false,
  setInsert: 'add',
  presizesSpoiledSet: false,
  intersectionChecksAllKeys: false,
  sizesForArguments: false,
  deletesShrinkOnce: false,

  // Lists
  list: 'linkedlist',
  quicklistBytes: 32,
  quicklistNodeBytes: 32,
  quicklistLzfHeaderBytes: 4,
  plainListNodes: 'never',
  mergeCountsListpackHeader: false,
  quicklistDepthLags: true,
  quicklistAlwaysRecompresses: false,
  quicklistSeesBothEdges: false,
  sortStoreFollowsSettings: false,

  // Sorted sets
  skiplistBytes: 32,
  skiplistLevels: 32,
  skiplistNodeBytes: 24,
  skiplistEmbedsMember: false,
  scoreFormat: 'printf',
  savesBinaryScores: false,
  presizesConvertedZset: false,
  loadPresizesZset: false,
  zaddForesees: 'first-member',
  zsetConvertsAfterAdding: true,
  zsetAddReusesLookup: false,
  zsetRemoveLooksFirst: true,
  zremShrinksOnce: false,
  unionGrowsItsResult: false,

  // Streams, as they first came
  streamRdbType: null,
  streamEncoding: 'unknown',
  streamBytes: 40,
  streamGroupBytes: 32,
  streamConsumerBytes: 24,
  streamPendingBytes: 24,
  radixTreeBytes: 24,
  radixKeepsSpareRoom: false,
  streamNodeGrowth: 'exact',
  streamGroupReferences: false,
  streamIdempotency: false,
  pendingByTime: 'none',
  streamUsage: 'bare-listpacks',
  streamUsageAverages: false,
  streamUsageCountsProducerTree: false,
  copyKeepsDeliveryOrder: false,
  claimDropsDeleted: false,
  createsIdleConsumers: false,
  tombstonesFrom: 'next-entry',
  lagAfterTrimming: false,
  capsEntriesRead: false,
  setIdChecksDeleted: false,
  streamNewest: 'last-id',
  approximateTrimEntersNodes: false,
  unbalancedReadWording: 'fixed',

  usage: null,
  structs: FIRST_STRUCTS,
  newCommands: `
    APPEND ASKING AUTH BGREWRITEAOF BGSAVE BITCOUNT BITOP BITPOS BLPOP BRPOP BRPOPLPUSH CLIENT CLUSTER COMMAND CONFIG
    DBSIZE DEBUG DECR DECRBY DEL DISCARD DUMP ECHO EVAL EVALSHA EXEC EXISTS EXPIRE EXPIREAT FLUSHALL FLUSHDB GET
    GETBIT GETRANGE GETSET HDEL HEXISTS HGET HGETALL HINCRBY HINCRBYFLOAT HKEYS HLEN HMGET HMSET HSCAN HSET HSETNX
    HVALS INCR INCRBY INCRBYFLOAT INFO KEYS LASTSAVE LATENCY LINDEX LINSERT LLEN LPOP LPUSH LPUSHX LRANGE LREM LSET
    LTRIM MGET MIGRATE MONITOR MOVE MSET MSETNX MULTI OBJECT PERSIST PEXPIRE PEXPIREAT PFADD PFCOUNT PFDEBUG PFMERGE
    PFSELFTEST PING PSETEX PSUBSCRIBE PSYNC PTTL PUBLISH PUBSUB PUNSUBSCRIBE QUIT RANDOMKEY READONLY READWRITE RENAME
    RENAMENX REPLCONF RESTORE RESTORE-ASKING ROLE RPOP RPOPLPUSH RPUSH RPUSHX SADD SAVE SCAN SCARD SCRIPT SDIFF
    SDIFFSTORE SELECT SET SETBIT SETEX SETNX SETRANGE SHUTDOWN SINTER SINTERSTORE SISMEMBER SLAVEOF SLOWLOG SMEMBERS
    SMOVE SORT SPOP SRANDMEMBER SREM SSCAN STRLEN SUBSCRIBE SUBSTR SUNION SUNIONSTORE SYNC TIME TTL TYPE UNSUBSCRIBE
    UNWATCH WAIT WATCH ZADD ZCARD ZCOUNT ZINCRBY ZINTERSTORE ZLEXCOUNT ZRANGE ZRANGEBYLEX ZRANGEBYSCORE ZRANK ZREM
    ZREMRANGEBYLEX ZREMRANGEBYRANK ZREMRANGEBYSCORE ZREVRANGE ZREVRANGEBYLEX ZREVRANGEBYSCORE ZREVRANK ZSCAN ZSCORE
    ZUNIONSTORE`,
});
