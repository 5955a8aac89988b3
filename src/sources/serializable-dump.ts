/** A dump whose scan may ask to serialize. Only then is the engine loaded, and are the dump's bytes read twice. */
import type { ByteStream } from '../base/byte-stream.js';
import { Pipe } from '../base/pipe.js';
import { type DumpSourceOptions, openDump } from './dump-source.js';
import type { Source } from './source.js';

export function openSerializableDump(stream: ByteStream, options: DumpSourceOptions): Source {
  let echo: Pipe | null = new Pipe();
  const echoing: ByteStream = {
    read(into, offset, length) {
      const count = stream.read(into, offset, length);
      echo?.write(into.subarray(offset, offset + count));
      return count;
    },
  };
  const dump = openDump(echoing, options);
  return {
    name: dump.name,
    target: dump.target,
    now: dump.now,
    async scan(visit, scanOptions = {}) {
      if (scanOptions.serialize && echo !== null) {
        return (await import('./serializing-scan.js')).scanSerializing(dump, echo, visit, scanOptions);
      }
      echo = null;
      return dump.scan(visit, scanOptions);
    },
  };
}
