/** A dump that is read from a file or a pipe: it adds what only the input knows, and closes it. */
import { AnatomyError } from '../base/error.js';
import type { Input } from './input/input.js';
import type { SourceOptions } from './options.js';
import { openSerializableDump } from './serializable-dump.js';
import type { Source } from './source.js';

export function openDumpFile(input: Input, { target: request, now, partial, share }: SourceOptions): Source {
  let dump: Source;
  try {
    dump = openSerializableDump(input.stream, { name: input.name, size: input.size, request, now, partial, share });
  } catch (error) {
    input.close();
    throw input.explain(error);
  }
  return {
    name: dump.name,
    target: dump.target,
    now: dump.now,
    async scan(visit, options = {}) {
      const { breathe } = options;
      const summary = await dump
        .scan(visit, { ...options, breathe: breathe && (() => breathe(input.progress())) })
        .catch((error) => Promise.reject(input.explain(error)))
        .finally(() => input.close());
      const { damage } = input;
      if (damage === null) return summary;
      if (!partial) throw new AnatomyError(damage);
      return { ...summary, partial: `${damage} ${summary.partial ?? ''}`.trimEnd() };
    },
  };
}
