import { InputError } from '../../packages/domain/errors/index.js';
import type { Origin } from '../../packages/domain/movements/index.js';
import { type FileEvent, MOVEMENTS } from '../../packages/streams/events/index.js';
import type { Outbox, Pipeline } from '../../packages/streams/pipeline/index.js';

/** What reading a whole file found. */
export type Contents = Omit<FileEvent, 'fileId' | 'name' | 'status' | 'cause' | 'at'>;

export const NO_CONTENTS: Contents = {
  form: null,
  isIntraday: false,
  dataDate: null,
  delivery: null,
  records: 0,
  movements: 0,
  notices: [],
  dialect: null,
};

/** The splitting of one file. */
export interface Job {
  readonly pipeline: Pipeline;
  readonly origin: Origin;
  readonly outbox: Outbox;
  readonly onProgress: ((records: number) => void) | undefined;
}

export async function markEnd({ pipeline, origin, outbox }: Job, isDescending = false): Promise<void> {
  const { fileId, file: name } = origin;
  outbox.mark(await pipeline.channel(MOVEMENTS), {
    type: 'fileEnd',
    fileId,
    name,
    isDescending,
    isRederived: false,
    firstDate: null,
    lastDate: null,
    overlap: null,
  });
}

export function notRates({ origin }: Job): InputError {
  return new InputError({ file: origin.file }, 'this is not a file of exchange rates; "ingest" takes it');
}
