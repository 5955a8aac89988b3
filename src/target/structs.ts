/** Reads a profile's declarations of structs, whose notation `traits/structs.ts` gives. */
import type { Profile } from './profile.js';
import type { StructName } from './traits/structs.js';

export interface DeclaredMember {
  /** Null for padding. */
  readonly name: string | null;
  readonly bits: number;
}

export type Structs = Readonly<Record<StructName, readonly DeclaredMember[]>>;

function parseMember(word: string): DeclaredMember {
  const [name, width = '8'] = word.split(':');
  return { name: name === '_' ? null : name, bits: Number.parseInt(width, 10) * (width.endsWith('b') ? 1 : 8) };
}

export function structsOf({ structs }: Profile): Structs {
  const parsed = Object.entries(structs).map(([name, text]) => [name, text.trim().split(/\s+/).map(parseMember)]);
  return Object.fromEntries(parsed);
}
