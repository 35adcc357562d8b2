import { UsageError } from '../../domain/errors/index.js';
import { AUDIT, FILES, MOVEMENTS } from '../../streams/events/index.js';
import type { Pipeline } from '../../streams/pipeline/index.js';
import { listFiles, withBooks } from '../queries/index.js';
import { type Actor, UNKNOWN, authorOf } from './recording.js';

const SHORTEST_ID = 8;

/** Takes back a file, a lone message or a dead letter, named by its id or the start of it. Returns its name. */
export async function retract(
  pipeline: Pipeline,
  idOrStart: string,
  actor: Actor = UNKNOWN,
): Promise<{ name: string; wasRetracted: boolean }> {
  const fileId = await resolve(pipeline, idOrStart.toLowerCase());
  const [movements, files] = [await pipeline.channel(MOVEMENTS), await pipeline.channel(FILES)];
  const audit = await pipeline.channel(AUDIT);
  let wasRetracted: boolean | undefined;
  return pipeline.publish(async (outbox) => {
    const file = (await listFiles(pipeline)).get(fileId);
    if (file?.status === 'refused')
      throw new UsageError(`${file.name} was refused, so there is nothing to take back.`);
    wasRetracted ??= file?.status === 'retracted';
    const name = file?.name ?? `message ${fileId.slice(0, 12)}`;
    if (file?.status !== 'retracted') {
      const author = authorOf(actor, pipeline.now());
      outbox.put(audit, null, {
        type: 'action',
        action: 'retract',
        subject: fileId,
        detail: `${name} retracted`,
        author,
      });
      outbox.mark(movements, { type: 'retract', fileId });
      if (file) outbox.put(files, fileId, { ...file, status: 'retracted', at: author.at, author });
    }
    return { name, wasRetracted };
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
