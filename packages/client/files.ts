import { UsageError } from '../errors/index.js';
import { FILES, type FileEvent } from '../events/ingest.js';
import { MOVEMENTS } from '../events/movements.js';
import { type Pipeline, readAll } from '../pipeline/index.js';
import { withBooks } from './report.js';

/** Each file's latest event, by id, in the order of those events. */
export async function listFiles({ log }: Pipeline, signal?: AbortSignal): Promise<Map<string, FileEvent>> {
  const files = new Map<string, FileEvent>();
  for (const event of await readAll(log, FILES, signal)) {
    files.delete(event.fileId);
    files.set(event.fileId, event);
  }
  return files;
}

const SHORTEST_ID = 8;

/** Takes back a file, a lone message or a dead letter, named by its id or the start of it. Returns its name. */
export async function retract(
  pipeline: Pipeline,
  idOrStart: string,
): Promise<{ name: string; wasRetracted: boolean }> {
  const fileId = await resolve(pipeline, idOrStart.toLowerCase());
  const [movements, files] = [await pipeline.channel(MOVEMENTS), await pipeline.channel(FILES)];
  let wasRetracted: boolean | undefined;
  return pipeline.publish(async (outbox) => {
    const file = (await listFiles(pipeline)).get(fileId);
    if (file?.status === 'refused')
      throw new UsageError(`${file.name} was refused, so there is nothing to take back.`);
    wasRetracted ??= file?.status === 'retracted';
    if (file?.status !== 'retracted') {
      outbox.mark(movements, { type: 'retract', fileId });
      if (file) outbox.put(files, fileId, { ...file, status: 'retracted', at: pipeline.now().toISOString() });
    }
    return { name: file?.name ?? `message ${fileId.slice(0, 12)}`, wasRetracted };
  });
}

async function resolve(pipeline: Pipeline, start: string): Promise<string> {
  if (start.length < SHORTEST_ID || !/^[0-9a-f]+$/.test(start)) {
    throw new UsageError(
      `Give a file's id, or at least its first ${SHORTEST_ID} characters. "lotstream status" lists them.`,
    );
  }
  let ids = [...(await listFiles(pipeline)).keys()].filter((id) => id.startsWith(start));
  if (ids.length === 0) {
    ids = await withBooks(pipeline, undefined, (all) => [
      ...new Set(all.flatMap((books) => books.idsStartingWith(start))),
    ]);
  }
  const [id, other] = ids;
  if (id === undefined) throw new UsageError(`No file or message has an id that starts with ${start}.`);
  if (other !== undefined)
    throw new UsageError(`Both ${id} and ${other} start with ${start}. Give more of the id.`);
  return id;
}
