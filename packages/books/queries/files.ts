import { FILES, type FileEvent } from '../../streams/events/index.js';
import { type Pipeline, readAll } from '../../streams/pipeline/index.js';

/** Each file's latest event, by id, in the order of those events. */
export async function listFiles({ log }: Pipeline, signal?: AbortSignal): Promise<Map<string, FileEvent>> {
  const files = new Map<string, FileEvent>();
  for (const event of await readAll(log, FILES, signal)) {
    files.delete(event.fileId);
    files.set(event.fileId, event);
  }
  return files;
}
