import { listFiles } from '../../packages/books/queries/index.js';
import { InputError } from '../../packages/domain/errors/index.js';
import { type InputFile, openFile } from '../../packages/sources/input/index.js';
import { FILES, type FileEvent } from '../../packages/streams/events/index.js';
import { Outbox, type Pipeline } from '../../packages/streams/pipeline/index.js';
import { NO_CONTENTS } from './job.js';
import type { IngestSettings } from './settings.js';
import { type SplitOptions, split } from './split.js';
import { Spool } from './spool.js';

export type Receipt =
  | { readonly status: 'accepted' | 'repeated'; readonly name: string; readonly file: FileEvent }
  | { readonly status: 'refused'; readonly name: string; readonly cause: string };

export interface Submitter {
  readonly by: string;
  readonly reason?: string | null | undefined;
}

export interface IngestOptions extends SplitOptions {
  /** For a file that cannot be opened at all: the id to record its refusal under. */
  readonly fallbackId?: string | undefined;
  /** A refusal is only returned, not recorded. */
  readonly isTrial?: boolean;
  /** Who brings the file, and why. It is kept with the file's event. */
  readonly author?: Submitter | undefined;
}

/**
 * Looking for an earlier copy before reading a file only saves work. So it must not wait for a dead publisher's open
 * transaction, which ends when we publish.
 */
const FIRST_LOOK_MS = 2_000;

/** Publishes each file that the path holds (an archive may hold several), whole or not at all. */
export async function ingestPath(
  pipeline: Pipeline,
  settings: IngestSettings,
  path: string,
  options: IngestOptions = {},
): Promise<Receipt[]> {
  let files;
  try {
    files = await openFile(path, settings.limits);
  } catch (error) {
    return [await refuse(pipeline, options.fallbackId, error, options)];
  }
  const receipts = [];
  for (const file of files) receipts.push(await ingestFile(pipeline, settings, file, options));
  return receipts;
}

async function ingestFile(
  pipeline: Pipeline,
  settings: IngestSettings,
  source: InputFile,
  options: IngestOptions,
): Promise<Receipt> {
  const { name } = source;
  const spool = new Spool(pipeline.dataDir);
  let fileId = options.fallbackId;
  try {
    const id = (fileId = await source.id());
    const accepted = async (signal?: AbortSignal) => {
      const file = (await listFiles(pipeline, signal)).get(id);
      return file?.status === 'accepted' && !signal?.aborted ? file : undefined;
    };
    const earlier = await accepted(AbortSignal.timeout(FIRST_LOOK_MS));
    if (earlier) return { status: 'repeated', name, file: earlier };

    const spooling = new Outbox(spool);
    const contents = await split(pipeline, settings, { source, fileId }, spooling, options);
    await spooling.flush();
    const file: FileEvent = {
      fileId,
      name,
      status: 'accepted',
      ...contents,
      cause: null,
      ...stamp(pipeline, options.author),
    };
    const files = await pipeline.channel(FILES);
    return await pipeline.publish<Receipt>(async (outbox, transaction) => {
      // Only with other publishers fenced is it certain whether the file is new. An earlier try of ours may have
      // committed without our hearing of it.
      const first = await accepted();
      if (first) return { status: first.at === file.at ? 'accepted' : 'repeated', name, file: first };
      await spool.sendTo(transaction);
      outbox.put(files, id, file);
      return { status: 'accepted', name, file };
    }, spool.bytes);
  } catch (error) {
    return await refuse(pipeline, fileId, error, options);
  } finally {
    spool.close();
  }
}

/** Records a refusal, once. Any other error is the system's, not the file's, and is thrown on. */
async function refuse(
  pipeline: Pipeline,
  fileId: string | undefined,
  error: unknown,
  { isTrial, author }: IngestOptions,
): Promise<Receipt> {
  if (!(error instanceof InputError)) throw error;
  const name = error.place.file;
  const cause = `${error.message.replace(/\.$/, '')}. Nothing of this file was published.`;
  if (fileId !== undefined && !isTrial) {
    const files = await pipeline.channel(FILES);
    await pipeline.publish(async (outbox) => {
      const known = (await listFiles(pipeline)).get(fileId);
      if (known?.status === 'accepted' || known?.cause === cause) return;
      outbox.put(files, fileId, {
        fileId,
        name,
        status: 'refused',
        ...NO_CONTENTS,
        cause,
        ...stamp(pipeline, author),
      });
    });
  }
  return { status: 'refused', name, cause };
}

function stamp(pipeline: Pipeline, author: Submitter | undefined): Pick<FileEvent, 'at' | 'author'> {
  const at = pipeline.now().toISOString();
  return { at, author: author ? { by: author.by, at, reason: author.reason ?? null } : null };
}
