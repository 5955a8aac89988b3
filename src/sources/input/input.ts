/** An opened file or pipe with gzip undone, whose first bytes can be looked at before it is read. */
import type { ByteStream } from '../../base/byte-stream.js';
import { AnatomyError } from '../../base/error.js';
import { MOST_GZIP_LAYERS } from '../../base/source-limits.js';
import { printable } from '../../base/text.js';
import type { Progress } from '../source.js';
import { FileStream } from './file-stream.js';
import type { GunzipStream } from './gunzip-stream.js';
import { prepend, readUpTo } from './queued-stream.js';

const HEAD_BYTES = 64 * 1024;
const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);

export class Input {
  /** As messages name it. */
  readonly name: string;

  constructor(
    private readonly file: FileStream,
    private readonly gzipLayers: readonly GunzipStream[],
    /** The first bytes, which `stream` gives again. */
    readonly head: Buffer,
    readonly stream: ByteStream,
  ) {
    this.name = printable(file.name);
  }

  /** The bytes that `stream` will give, where that is known. */
  get size(): number | null {
    return this.gzipLayers.length > 0 ? null : this.file.size;
  }

  /** The last bytes that `stream` will give, where they can be had ahead. */
  tail(length: number): Buffer | null {
    return this.gzipLayers.length > 0 ? null : this.file.tail(length);
  }

  progress(): Progress {
    return { unit: 'bytes', done: this.file.bytesRead, total: this.file.size };
  }

  /** Why `stream` ended early, if it did. */
  get damage(): string | null {
    const damage = this.gzipLayers.find((layer) => layer.damage !== null)?.damage;
    return damage ? `${this.name}: its gzip data ${damage}. Copy or download it again.` : null;
  }

  /** The error of a reader that met an early end, with the cause added. */
  explain(error: unknown): unknown {
    const { damage } = this;
    return damage && error instanceof AnatomyError ? new AnatomyError(`${damage}\n${error.message}`) : error;
  }

  close(): void {
    this.file.close();
  }
}

export async function openInput(path: string): Promise<Input> {
  const file = new FileStream(path);
  try {
    const layers: GunzipStream[] = [];
    let rest: ByteStream = file;
    let head = readUpTo(rest, HEAD_BYTES);
    while (head.subarray(0, GZIP_MAGIC.length).equals(GZIP_MAGIC) && layers.length < MOST_GZIP_LAYERS) {
      const { GunzipStream } = await import('./gunzip-stream.js');
      const layer: GunzipStream = new GunzipStream(prepend(head, rest));
      layers.push(layer);
      rest = layer;
      head = readUpTo(rest, HEAD_BYTES);
    }
    return new Input(file, layers, head, prepend(head, rest));
  } catch (error) {
    file.close();
    throw error;
  }
}
