import type { Source } from '../../packages/sources/input/index.js';
import { isPershing } from '../../packages/sources/pershing/recognize.js';
import type { Outbox, Pipeline } from '../../packages/streams/pipeline/index.js';
import { type Contents, notRates } from './job.js';
import { type IngestSettings, originOf, tableSettingsOf } from './settings.js';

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
  const job = { pipeline, origin: originOf(pipeline, settings, fileId, source.name), outbox, onProgress };
  if (!isPershing(source.head)) {
    return (await import('./split-table.js')).splitTable(
      source,
      tableSettingsOf(pipeline, settings),
      job,
      onlyRates,
    );
  }
  if (onlyRates) throw notRates(job);
  return (await import('./split-pershing.js')).splitPershing(source, job);
}
