import type { Source } from '../../packages/sources/input/index.js';
import type { Outbox, Pipeline } from '../../packages/streams/pipeline/index.js';
import type { Contents } from './job.js';
import { type IngestSettings, originOf } from './settings.js';
import { readerOf } from './sources/index.js';

export interface SplitOptions {
  readonly onlyRates?: boolean | undefined;
  readonly onProgress?: ((records: number) => void) | undefined;
}

/** Splits a file into an event per record, its movements and its end-of-file mark. Throws at the first fault. */
export async function split(
  pipeline: Pipeline,
  settings: IngestSettings,
  file: { source: Source; fileId: string },
  outbox: Outbox,
  { onlyRates = false, onProgress }: SplitOptions,
): Promise<Contents> {
  const { source, fileId } = file;
  const origin = originOf(pipeline, settings, fileId, source.name);
  return (await readerOf(source)).split(
    source,
    { pipeline, origin, outbox, onlyRates, onProgress },
    settings,
  );
}
