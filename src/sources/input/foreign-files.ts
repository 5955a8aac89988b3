/** Names a file that is something else, and says what to do with it. */

interface Signature {
  /** Tested on the first bytes, one character a byte. */
  readonly pattern: RegExp;
  /** Completes "FILE is …". `FILE` stands for its name. */
  readonly verdict: string;
}

const piped = (what: string, command: string): string =>
  `${what}. Unpack it on the way: ${command} | redis-anatomy analyze -`;
const SAVE_AS_CSV = 'Save the sheet as CSV, and give that with --as and --key.';
const EXPORT_AS_CSV = 'Export its rows as CSV or NDJSON, and give that with --as and --key.';
/** A signature's bytes, written in hexadecimal. */
const magic = (...alternatives: string[]): RegExp =>
  new RegExp(`^(${alternatives.map((hex) => hex.replace(/\w\w/g, '\\x$&')).join('|')})`);

const BINARY: readonly Signature[] = [
  { pattern: /^PK.*(xl\/|opendocument\.spreadsheet)/s, verdict: `a spreadsheet workbook. ${SAVE_AS_CSV}` },
  { pattern: magic('d0cf11e0a1b11ae1'), verdict: `an old Excel or Office file. ${SAVE_AS_CSV}` },
  { pattern: magic('504b0304', '504b0506', '504b0708'), verdict: piped('a zip archive', 'unzip -p FILE') },
  { pattern: /^.{257}ustar[\0 ]/s, verdict: 'a tar archive. Unpack it with tar -xf FILE, and give what it holds.' },
  { pattern: magic('28b52ffd', '502a4d18'), verdict: piped('compressed with zstd', 'zstd -dc FILE') },
  { pattern: magic('04224d18', '02214c18'), verdict: piped('compressed with LZ4', 'lz4 -dc FILE') },
  { pattern: magic('fd377a585a00'), verdict: piped('compressed with xz', 'xz -dc FILE') },
  { pattern: /^BZh[1-9]1AY&SY/, verdict: piped('compressed with bzip2', 'bzip2 -dc FILE') },
  { pattern: magic('894c5a4f00'), verdict: piped('compressed with lzop', 'lzop -dc FILE') },
  { pattern: magic('ff060000734e61507059'), verdict: piped('compressed with Snappy', 'snzip -dc FILE') },
  { pattern: magic('1f8b'), verdict: piped('compressed with gzip many times over', 'gzip -dc FILE') },
  { pattern: magic('377abcaf271c'), verdict: piped('a 7-Zip archive', '7z x -so FILE') },
  { pattern: magic('526172211a07'), verdict: piped('a RAR archive', 'unrar p -inul FILE') },
  { pattern: /^PAR1.{0,64}\0/s, verdict: `a Parquet file. ${EXPORT_AS_CSV}` },
  { pattern: /^SQLite format 3\0/, verdict: `an SQLite database. ${EXPORT_AS_CSV}` },
  { pattern: /^%PDF-/, verdict: 'a PDF document, not data.' },
  { pattern: magic('89504e47', 'ffd8ff'), verdict: 'an image, not data.' },
  { pattern: magic('7f454c46'), verdict: 'a program or a core file, not a dump. Give the file that SAVE writes.' },
  { pattern: /^(Salted__|age-encryption\.org|-----BEGIN (PGP|AGE))/, verdict: 'encrypted. Decrypt it first.' },
  { pattern: /^\0+$/, verdict: 'filled with zero bytes where its data should begin. The copy failed: make it again.' },
];

const TEXT: readonly Signature[] = [
  { pattern: /^\s*$/, verdict: 'empty. If a command or a download made it, that failed: make it again.' },
  {
    pattern: /^\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|title|h1|!--)/i,
    verdict: 'an HTML page, perhaps the error or login page of a download. Open it in a browser, and download again.',
  },
  {
    pattern: /^\s*<(\?xml|Error>)/,
    verdict: 'an XML document, perhaps the error that a download answered with. Read it, and download again.',
  },
  { pattern: /^HTTP\/[\d.]+ \d{3}/, verdict: 'an HTTP response with its headers. Download it again without them.' },
  { pattern: /^version https:\/\/git-lfs/, verdict: 'a Git LFS pointer. Fetch the real file with git lfs pull.' },
  { pattern: /^(UkVESVMw|VkFMS0VZ|H4sI)[\w+/]{8}/, verdict: piped('in base64', 'base64 -d FILE') },
  {
    pattern: /^(REDIS\d{4}|VALKEY\d{3})/,
    verdict:
      'a dump that was re-encoded as text, as ">" does in PowerShell, which destroys it. Use redis-cli --rdb dump.rdb.',
  },
  {
    pattern: /^(sending REPLCONF|SYNC sent to (master|primary))/,
    verdict: "redis-cli's messages, or a dump mixed with them. Make it again with redis-cli --rdb dump.rdb.",
  },
  {
    pattern: /^(Could not connect to (Redis|Valkey)|(\(error\) |-)?(NOAUTH|NOPERM|WRONGPASS|ERR) )/,
    verdict: 'an error message from redis-cli or a server, not data. Read it, and make the file again.',
  },
  {
    pattern: /^([ \t]*(#.*)?\r?\n){0,50}(redis|valkey)-cli /,
    verdict: 'a shell script that calls redis-cli. Give the commands alone, one a line, or run it against "serve".',
  },
  {
    pattern: /^# Server\r?\n(redis|valkey)_version:|^# Memory\r?\nused_memory:/,
    verdict: "the output of INFO, which holds no keys. Give a dump, or the server's redis:// URL.",
  },
];

function verdictOf(signatures: readonly Signature[], head: string, name: string): string | null {
  const verdict = signatures.find(({ pattern }) => pattern.test(head))?.verdict;
  return verdict ? `${name} is ${verdict.replaceAll('FILE', () => name)}` : null;
}

/** What is wrong with a file that is an archive or another binary format, or null. */
export const foreignBinary = (head: Buffer, name: string): string | null =>
  verdictOf(BINARY, head.toString('latin1'), name);

/** What is wrong with a text that is no source, or null. */
export const foreignText = (head: string, name: string): string | null => verdictOf(TEXT, head, name);
