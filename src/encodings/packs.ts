/**
 * Packs in whichever of the two formats a release keeps its small values in.
 *
 *     Redis 3.0 … 6.2   ziplist          Redis 7.0 on, Valkey   listpack
 */
import { Listpack } from './listpack.js';
import { NONE, type Pack, type PackRules } from './pack.js';
import { Ziplist } from './ziplist.js';

export interface PackFormat extends PackRules {
  readonly pack: 'ziplist' | 'listpack';
}

export function newPack(format: PackFormat): Pack {
  return format.pack === 'listpack' ? new Listpack(format) : new Ziplist(format);
}

/** The stored pack `bytes`, rewritten entry by entry if `format` is the other kind. Null if it is malformed. */
export function loadPack(bytes: Buffer, stored: PackFormat['pack'], format: PackFormat): Pack | null {
  const source = stored === 'listpack' ? Listpack.from(bytes, format) : Ziplist.from(bytes, format);
  if (source === null || stored === format.pack) return source;
  const pack = newPack(format);
  for (let at = source.first(); at !== NONE; at = source.next(at)) pack.append(source.value(at));
  return pack;
}
