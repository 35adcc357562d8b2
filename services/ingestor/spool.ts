import { randomUUID } from 'node:crypto';
import { type FileHandle, mkdir, open, rm } from 'node:fs/promises';
import { join } from 'node:path';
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
 * what is published is what was checked.
 */
export class Spool implements Sink {
  private readonly batches: Spooled[] = [];
  private file: FileHandle | undefined;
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
      await (this.file ??= await this.create()).appendFile(bytes);
    } catch (error) {
      throw new UnavailableError(
        `Cannot write to ${this.dir}: ${messageOf(error)}. Nothing of the file was published. Check that the disk has room.`,
      );
    }
    this.batches.push({ topic, partition, count, bytes: { at: this.onDisk, length: bytes.length } });
    this.onDisk += bytes.length;
  }

  async sendTo(sink: Sink): Promise<void> {
    for (const { topic, partition, count, bytes } of this.batches) {
      await sink.append(topic, partition, {
        count,
        bytes: Buffer.isBuffer(bytes) ? bytes : await this.read(bytes),
      });
    }
  }

  async close(): Promise<void> {
    await this.file?.close();
  }

  private async read({ at, length }: { at: number; length: number }): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(length);
    const read = await this.file?.read(bytes, 0, length, at);
    if (read?.bytesRead !== length)
      throw new UnavailableError(`A temporary file in ${this.dir} cannot be read back.`);
    return bytes;
  }

  /** The file is unlinked at once, so that not even a crash leaves it behind. */
  private async create(): Promise<FileHandle> {
    await mkdir(this.dir, { recursive: true, mode: 0o700 });
    const path = join(this.dir, `spool-${randomUUID()}`);
    const file = await open(path, 'ax+', 0o600);
    await rm(path);
    return file;
  }
}
