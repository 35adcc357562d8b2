import { randomUUID } from 'node:crypto';
import { appendFileSync, closeSync, mkdirSync, openSync, readSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { messageOf } from '../../packages/domain/errors/index.js';
import { type Batch, UnavailableError } from '../../packages/streams/log/index.js';
import type { Sink } from '../../packages/streams/pipeline/index.js';

const IN_MEMORY_BYTES = 16 * 1024 * 1024;

interface Spooled {
  readonly topic: string;
  readonly partition: number;
  readonly count: number;
  readonly bytes: Buffer | { readonly at: number; readonly length: number };
}

/**
 * Holds a file's events, encoded, until the whole file has passed its checks. So the file is read once, and
 * what is published is what was checked. Its own file is used synchronously: it stays in the page cache, and waiting
 * for a thread would take longer than the copying.
 */
export class Spool implements Sink {
  private readonly batches: Spooled[] = [];
  private file: number | undefined;
  private inMemory = 0;
  private onDisk = 0;

  constructor(private readonly dir: string) {}

  get bytes(): number {
    return this.inMemory + this.onDisk;
  }

  async append(topic: string, partition: number, { count, bytes }: Batch): Promise<void> {
    if (this.inMemory + bytes.length <= IN_MEMORY_BYTES) {
      this.inMemory += bytes.length;
      this.batches.push({ topic, partition, count, bytes });
      return;
    }
    try {
      appendFileSync((this.file ??= this.create()), bytes);
    } catch (error) {
      throw new UnavailableError(
        `Cannot write to ${this.dir}: ${messageOf(error)}. Nothing of the file was published. Check that the disk has room.`,
      );
    }
    this.batches.push({ topic, partition, count, bytes: { at: this.onDisk, length: bytes.length } });
    this.onDisk += bytes.length;
    await nextTurn();
  }

  async sendTo(sink: Sink): Promise<void> {
    for (const { topic, partition, count, bytes } of this.batches) {
      await sink.append(topic, partition, {
        count,
        bytes: Buffer.isBuffer(bytes) ? bytes : this.read(bytes),
      });
      await nextTurn(); // Heartbeats and probes must be answered meanwhile.
    }
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }

  private read({ at, length }: { at: number; length: number }): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    if (this.file === undefined || readSync(this.file, bytes, 0, length, at) !== length)
      throw new UnavailableError(`A temporary file in ${this.dir} cannot be read back.`);
    return bytes;
  }

  /** The file is unlinked at once, so that not even a crash leaves it behind. */
  private create(): number {
    mkdirSync(this.dir, { recursive: true, mode: 0o700 });
    const path = join(this.dir, `spool-${randomUUID()}`);
    const file = openSync(path, 'ax+', 0o600);
    rmSync(path);
    return file;
  }
}
