/** Finds one key in whatever the user named as a source. */
import { splitWords } from '../../base/split-words.js';
import { isLiveUrl } from '../live/address.js';
import { openParts, refuseSavedReport } from '../parts.js';
import type { FoundKey, KeyQuery } from './found-key.js';

/** A name as it is typed, and then as reports print one that is not plain text: with redis-cli's escapes. */
export function spellingsOf(typed: string): string[] {
  const literal = Buffer.from(typed).toString('latin1');
  const quoted = literal.replace(/\\.|"/gs, (match) => (match === '"' ? '\\"' : match));
  return [...new Set([literal, ...(splitWords(`"${quoted}"`) ?? [])])];
}

export async function findKey(name: string, query: KeyQuery): Promise<FoundKey> {
  if (isLiveUrl(name)) return (await import('./in-server.js')).findInServer(name, query);
  const parts = await openParts(name, query);
  if (parts[0].kind === 'report') refuseSavedReport(parts[0]);
  if (parts[0].kind === 'dump') return (await import('./in-dump.js')).findInDump(parts[0], query);
  return (await import('./in-commands.js')).findInCommands(name, parts, query);
}
