/**
 * The commands that the differential test draws from, by the type that they work on. In a template, a word in lower
 * case is filled in (see `draw.ts`), `a|b` is a choice, `[…]` may be left out, and `{…}` comes one or more times.
 * A line that is there several times is drawn more often.
 */
const lines = (text: string) =>
  text
    .split(/[\n;]/)
    .map((line) => line.trim())
    .filter(Boolean);

export const TEMPLATES: Record<string, string[]> = {
  string: lines(`
    SET key value; SET key value [NX|XX] [GET] [KEEPTTL]; SET key value EXAT seconds; SET key value EX ttl
    SETNX key value; SETEX key ttl value; GETSET key value; GETDEL key; GETEX key [PERSIST]; GETEX key PXAT time
    MSET key value key value; MSETNX key value key value; MGET key key; GET key; STRLEN key
    APPEND key value; APPEND key value; SETRANGE key offset value; GETRANGE key index index
    INCR key; DECR key; INCRBY key integer; DECRBY key integer; INCRBYFLOAT key float; SET key integer
    LCS key key [LEN|IDX]`),
  bitmap: lines(`
    SETBIT key offset 0|1; SETBIT key offset 1; GETBIT key offset; SET key value; GET key
    BITCOUNT key [index index [BIT|BYTE]]; BITPOS key 0|1 [index [index [BIT|BYTE]]]
    BITOP AND|OR|XOR key key key; BITOP NOT key key; BITFIELD_RO key GET bits offset
    BITFIELD key [OVERFLOW WRAP|SAT|FAIL] SET|INCRBY bits offset integer [GET bits offset]`),
  hyperloglog: lines(`
    PFADD key {name}; PFADD key {value}; PFADD key {name name name}; PFADD key; PFCOUNT key [key]; PFMERGE key key [key]`),
  list: lines(`
    RPUSH key {value}; LPUSH key {value}; RPUSH key {name}; RPUSH key value; LPUSH key value; RPUSHX|LPUSHX key value
    LPOP|RPOP key [count]; LINSERT key BEFORE|AFTER name value; LINSERT key BEFORE|AFTER name value; LSET key index value
    LREM key index name; LTRIM key count index; RPOPLPUSH key key; LMOVE key key LEFT|RIGHT LEFT|RIGHT
    LMPOP 2 key key LEFT|RIGHT [COUNT count]; LRANGE key index index; LINDEX key index; LLEN key
    LPOS key name [RANK index] [COUNT count] [MAXLEN count]; SORT key ALPHA [LIMIT count count] [DESC] [STORE key]`),
  hash: lines(`
    HSET key name value; HSET key name value; HMSET key {name value}; HSET key {name name}; HSETNX key name value
    HDEL key {name}; HDEL key name; HINCRBY key name integer; HINCRBYFLOAT key name float
    HGET|HEXISTS|HSTRLEN key name; HMGET key {name}; HLEN|HGETALL|HKEYS|HVALS key
    HRANDFIELD key [index [WITHVALUES]]; HSCAN key 0 COUNT 100000 [MATCH pattern] [NOVALUES]`),
  fieldTtl: lines(`
    HSET key {name value}; HSET key {name name}; HSET key name value; HDEL key {name}; HINCRBY key name count; HGETALL key
    HPEXPIREAT key time [NX|XX|GT|LT] fields; HPEXPIREAT key time fields; HPEXPIREAT key time FIELDS 1 name
    HEXPIREAT key seconds fields; HEXPIRE key 0 fields; HPERSIST key fields; HEXPIRETIME|HPEXPIRETIME key fields
    HGETEX key [PXAT time] fields; HGETEX key PERSIST fields; HGETDEL key fields
    HSETEX key [FNX|FXX] [PXAT time] pairs; HSETEX key KEEPTTL pairs; HSETEX key PXAT time pairs`),
  set: lines(`
    SADD key {name}; SADD key {count}; SADD key integer; SADD key name; SADD key value; SREM key {name}; SREM key integer
    SMOVE key key name; SISMEMBER key name; SMISMEMBER key {name}; SCARD|SMEMBERS key; SRANDMEMBER key [index]
    SINTER|SUNION|SDIFF key key [key]; SINTERSTORE|SUNIONSTORE|SDIFFSTORE key key key [key]; SPOP key [count]
    SINTERCARD 2 key key [LIMIT count]; SSCAN key 0 COUNT 100000 [MATCH pattern]; SORT key ALPHA [DESC]`),
  zset: lines(`
    ZADD key {score name}; ZADD key {score name}; ZADD key score value; ZADD key [NX|XX] [GT|LT] [CH] [INCR] score name
    ZINCRBY key score name; ZREM key {name}; ZREMRANGEBYRANK key index index; ZREMRANGEBYSCORE key bound bound
    ZPOPMIN|ZPOPMAX key [count]; ZMPOP 2 key key MIN|MAX [COUNT count]; ZCARD key; ZCOUNT key bound bound
    ZSCORE|ZRANK|ZREVRANK key name; ZMSCORE key {name}; ZRANGE|ZREVRANGE key index index [WITHSCORES]
    ZRANGEBYSCORE|ZREVRANGEBYSCORE key bound bound [WITHSCORES] [LIMIT count index]; ZRANDMEMBER key [index [WITHSCORES]]
    ZRANGE key bound bound BYSCORE [REV] [WITHSCORES]; ZRANGESTORE key key index index [REV]
    ZUNIONSTORE|ZINTERSTORE key 2 key key [WEIGHTS score score] [AGGREGATE SUM|MIN|MAX]; ZDIFFSTORE key 2 key key
    ZUNION|ZINTER|ZDIFF 2 key key [WITHSCORES]; ZINTERCARD 2 key key; ZSCAN key 0 COUNT 100000 [MATCH pattern]`),
  geo: lines(`
    GEOADD key {degrees degrees name}; GEOADD key [NX|XX] [CH] degrees degrees name; GEOHASH key {name}; ZREM key name
    GEODIST key name name [km]; GEOSEARCH key FROMLONLAT degrees degrees BYRADIUS 3000 km ASC [WITHDIST] [WITHHASH]
    GEOSEARCHSTORE key key FROMMEMBER name BYBOX 4000 3000 km`),
  stream: lines(`
    XADD key next {name value}; XADD key next f value; XADD key next f value; XADD key next f integer g name
    XADD key [NOMKSTREAM] MAXLEN [~] count next f value; XDEL key {id}; XTRIM key MAXLEN [~] count; XTRIM key MINID [~] id
    XLEN key; XRANGE key - + [COUNT count]; XREVRANGE key id id; XREAD [COUNT count] STREAMS key id; XSETID key next
    XGROUP CREATE key group 0|$ [MKSTREAM]; XGROUP DESTROY key group; XGROUP SETID key group id
    XGROUP CREATECONSUMER|DELCONSUMER key group consumer; XREADGROUP GROUP group consumer [COUNT count] [NOACK] STREAMS key >
    XACK key group {id}; XCLAIM key group consumer 0 {id} [JUSTID]; XAUTOCLAIM key group consumer 0 id [COUNT count]
    XPENDING key group; XINFO GROUPS|STREAM key`),
};

/** Mixed into every sequence. `payload` is the `DUMP` of another key. */
export const KEYSPACE = lines(`
  DEL|UNLINK|EXISTS|TYPE|PERSIST|TOUCH key; RENAME|RENAMENX key key; COPY key key [REPLACE]; COPY key key REPLACE
  PEXPIREAT key time [NX|XX|GT|LT]; EXPIREAT key seconds; EXPIRE key -1; RESTORE key 0 payload REPLACE
  RESTORE key 0 payload [REPLACE]; MOVE key 1; SWAPDB 0 1; KEYS pattern; DBSIZE`);
