import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { basename, dirname, join, parse } from 'node:path';
import { UsageError, messageOf } from '../../packages/domain/errors/index.js';
import { type Pipeline, rest } from '../../packages/streams/pipeline/index.js';
import { type Receipt, ingestPath } from './files.js';
import { filesIn, inDataOrder, stateOf } from './folder.js';
import { beingWritten } from './open-files.js';
import type { IngestSettings } from './settings.js';

export interface DropOptions {
  readonly dir: string;
  /** How long a file must stay as it is before it is read. */
  readonly settleMs?: number | undefined;
  readonly signal: AbortSignal;
}

/** A file that fails may be a transfer that has stalled, so it gets this many times as long before quarantine. */
const QUARANTINE_DELAY_FACTOR = 5;
const PAUSE_AFTER_FAILURE_MS = 5_000;
const REASON = '.reason.txt';

interface SeenFile {
  readonly state: string;
  readonly since: number;
  dueAt: number;
}

/**
 * Takes files from a folder, by polling, since a network share sends no events. A file is published first and
 * moved second: after a crash between the two it is met again, known by its content, and only moved.
 */
export class DropFolder {
  private readonly seenFiles = new Map<string, SeenFile>();
  private readonly settleMs: number;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly settings: IngestSettings,
    private readonly options: DropOptions,
  ) {
    this.settleMs = options.settleMs ?? 2_000;
  }

  /** Until the signal aborts. Only a folder that cannot be set up at all is an error. */
  async watch(): Promise<void> {
    const { dir, signal } = this.options;
    await mkdir(dir, { recursive: true }).catch((error: unknown) => {
      throw new UsageError(`Cannot use the drop folder: ${messageOf(error)}`);
    });
    while (!signal.aborted) {
      try {
        for (const path of await this.filesDue()) if (!this.options.signal.aborted) await this.take(path);
        await rest(Math.min(this.settleMs / 4, 500), signal);
      } catch (error) {
        this.pipeline.logger.error({ dir }, `${messageOf(error)} Trying again.`);
        await rest(PAUSE_AFTER_FAILURE_MS, signal);
      }
    }
  }

  private async filesDue(): Promise<string[]> {
    const files = await filesIn(this.options.dir);
    const now = performance.now();
    for (const [path, { state }] of this.seenFiles)
      if (files.get(path) !== state) this.seenFiles.delete(path);
    for (const [path, state] of files) {
      if (!this.seenFiles.has(path))
        this.seenFiles.set(path, { state, since: now, dueAt: now + this.settleMs });
    }
    const all = [...this.seenFiles];
    const due = all.filter(([, { dueAt }]) => dueAt <= now);
    // Files that came together are put in order together, so the first wait a little for the last.
    const areMoreArriving = all.some(([, { since }]) => now < since + this.settleMs);
    if (due.length === 0 || (areMoreArriving && due.every(([, { dueAt }]) => now < dueAt + this.settleMs)))
      return [];
    const open = await beingWritten(due.map(([path]) => path));
    return inDataOrder(
      due.map(([path]) => path).filter((path) => !open.has(path)),
      this.settings,
    );
  }

  private async take(path: string): Promise<void> {
    const seen = this.seenFiles.get(path);
    if (!seen || (await stateOf(path)) !== seen.state) return;
    const deadline = seen.since + QUARANTINE_DELAY_FACTOR * this.settleMs;
    const isLastTry = performance.now() >= deadline;
    const fallbackId = createHash('sha256')
      .update(`${basename(path)} ${seen.state}`)
      .digest('hex')
      .slice(0, 32);
    // Should the system fail on this file, the others get their turn before it is tried again.
    seen.dueAt = performance.now() + 3 * PAUSE_AFTER_FAILURE_MS;
    const receipts = await ingestPath(this.pipeline, this.settings, path, {
      fallbackId,
      isTrial: !isLastTry,
      author: { by: 'drop folder' },
    });
    const causes = receipts.flatMap((receipt) => (receipt.status === 'refused' ? [receipt.cause] : []));
    if (causes.length > 0 && !isLastTry) {
      seen.dueAt = deadline;
      return;
    }
    receipts.forEach((receipt) => this.tell(receipt));
    if ((await stateOf(path)) !== seen.state) return; // More has come, and will be read in its turn.

    const target = await freeName(
      join(dirname(path), causes.length > 0 ? 'quarantine' : 'archive'),
      basename(path),
    );
    if (causes.length > 0)
      await writeFile(target + REASON, `${causes.join('\n')}\n`, { flag: 'wx', flush: true });
    await rename(path, target);
    // Another file may have taken the name in the instant before the move.
    const moved = (await stateOf(target))?.split(' ').slice(1).join();
    if (moved !== seen.state.split(' ').slice(1).join())
      await rename(target, await freeName(dirname(path), basename(path)));
  }

  private tell(receipt: Receipt): void {
    const { logger } = this.pipeline;
    if (receipt.status === 'refused') return logger.error({ file: receipt.name }, receipt.cause);
    const { fileId, form, records, movements, notices } = receipt.file;
    logger.info({ file: receipt.name, fileId, form, records, movements }, `file ${receipt.status}`);
    for (const notice of notices) logger.warn({ file: receipt.name }, notice);
  }
}

/** `name.ext`, else `name.2.ext` and so on, cut to leave room for the reason beside it. */
async function freeName(dir: string, fileName: string): Promise<string> {
  await mkdir(dir, { recursive: true });
  const { name, ext } = parse(
    Buffer.byteLength(fileName) > 230 ? Array.from(fileName).slice(-57).join('') : fileName,
  );
  for (let copy = 1; ; copy++) {
    const path = join(dir, `${name}${copy > 1 ? `.${copy}` : ''}${ext}`);
    if (!existsSync(path) && !existsSync(path + REASON)) return path;
  }
}
