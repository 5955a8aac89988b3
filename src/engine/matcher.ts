import { Glob } from '../base/glob.js';

/** A test of whether a key, field or member matches a `MATCH` or `KEYS` pattern. */
export function matcherFor(pattern: string): (text: string) => boolean {
  if (pattern === '*') return () => true;
  const glob = new Glob(Buffer.from(pattern, 'latin1'));
  return (text) => glob.matches(Buffer.from(text, 'latin1'));
}
