/** Undoes gzip on the way, a small piece at a time. */
import { Gunzip } from 'minizlib';
import type { ByteStream } from '../../base/byte-stream.js';
import { QueuedStream, readChunk } from './queued-stream.js';

/** Deflate expands about 1,000 times at most, so this bounds what one step can produce to 16 MiB. */
const STEP_BYTES = 16 * 1024;

/** A damaged archive ends early, so that its reader can say how far it came. `damage` then has the cause. */
export class GunzipStream extends QueuedStream {
  damage: string | null = null;
  private readonly gunzip = new Gunzip({});
  private ended = false;

  constructor(private readonly compressed: ByteStream) {
    super();
    this.gunzip.on('data', (chunk: Buffer) => this.queue.push(chunk));
    this.gunzip.on('error', (error: unknown) => {
      const { code, message } = error as NodeJS.ErrnoException;
      this.damage = code === 'Z_BUF_ERROR' ? 'is cut off' : `is damaged (${message.replace(/^zlib: /, '')})`;
      this.ended = true;
    });
  }

  protected produce(): boolean {
    if (this.ended) return false;
    const chunk = readChunk(this.compressed, STEP_BYTES);
    if (chunk.length > 0) {
      this.gunzip.write(chunk);
    } else {
      this.ended = true;
      this.gunzip.end();
    }
    return true;
  }
}
