/** A web shop's cache, the same on every run: sessions, counters, profiles, followers, tags, carts and feeds. */
import { Random } from '../../dist/engine/random.js';

const YEAR_2100 = Date.UTC(2100, 0, 1);
const DAY_MS = 86_400_000;
const LETTERS = 'abcdefghijklmnopqrstuvwxyz';
const HEX = '0123456789abcdef';

const random = new Random(1);
const between = (low, high) => low + random.below(high - low + 1);
/** As likely in each power of ten, so that most are small and a few are large. */
const skewed = (low, high) => Math.floor(low * (high / low) ** random.fraction());
const sometimes = (chance, rare, usual) => (random.fraction() < chance ? rare : usual);
const several = (count, make) => Array.from({ length: count }, (_, at) => make(at + 1)).flat();
const drawn = (alphabet, length) => several(length, () => alphabet[random.below(alphabet.length)]).join('');
const WORDS = several(24, () => drawn(LETTERS, between(2, 9)));

function prose(length) {
  let text = '';
  while (text.length < length) text += `${WORDS[random.below(WORDS.length)]} `;
  return text.slice(0, length);
}

function session(id) {
  const key = `session:${drawn(HEX, 32)}`;
  const value = JSON.stringify({ user: id, csrf: drawn(HEX, 16), path: prose(skewed(5, 300)) });
  return [
    ['SET', key, value],
    ['PEXPIREAT', key, YEAR_2100 + between(0, DAY_MS)],
  ];
}

function profile(id) {
  const longest = sometimes(0.15, 90, 30);
  const field = (at) => [`attr_${at}`, at % 3 === 0 ? skewed(1, 1e9) : prose(between(3, longest))];
  return [['HMSET', `user:${id}:profile`, ...several(between(4, 14), field)]];
}

const post = () => [1.7e9 + between(0, 1e7), `post:${between(1, 1e7)}`];

/** Each kind of key with its share in percent. */
const KINDS = [
  [30, session],
  [20, (id) => [['INCRBY', `views:product:${id}`, skewed(1, 1e6)]]],
  [12, (id) => [['SET', `user:${id}:email`, `${drawn(LETTERS, between(4, 20))}@example.com`]]],
  [18, profile],
  [7, (id) => [['SADD', `user:${id}:follows`, ...several(skewed(1, sometimes(0.05, 900, 60)), () => between(1, 2e6))]]],
  [3, (id) => [['SADD', `product:${id}:tags`, ...several(between(1, 12), () => drawn(LETTERS, between(3, 10)))]]],
  [5, (id) => [['RPUSH', `cart:{${id}}:events`, ...several(skewed(1, 60), () => prose(between(10, 50)))]]],
  [5, (id) => [['ZADD', `feed:${id}`, ...several(skewed(1, sometimes(0.1, 500, 60)), post)]]],
].flatMap(([share, make]) => Array(share).fill(make));

const request = (words) =>
  `*${words.length}\r\n${words.map((word) => `$${String(word).length}\r\n${word}\r\n`).join('')}`;

/** The commands that make key number `id`, in RESP. */
export const shopKey = (id) => KINDS[random.below(KINDS.length)](id).map(request).join('');
