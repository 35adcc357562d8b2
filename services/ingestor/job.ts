import { InputError } from '../../packages/domain/errors/index.js';
import type { Origin } from '../../packages/domain/movements/index.js';
import { type FileEvent, type Input, MOVEMENTS } from '../../packages/streams/events/index.js';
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

/** What the end-of-file mark says of a file's rows. */
export type FileEnd = Pick<Input<'fileEnd'>, 'isDescending' | 'firstDate' | 'lastDate' | 'overlap'>;

export async function markEnd({ pipeline, origin, outbox }: Job, end: Partial<FileEnd> = {}): Promise<void> {
  const { fileId, file: name } = origin;
  outbox.mark(await pipeline.channel(MOVEMENTS), {
    type: 'fileEnd',
    fileId,
    name,
    isDescending: false,
    isRederived: false,
    firstDate: null,
    lastDate: null,
    overlap: null,
    ...end,
  });
}

export function notRates({ origin }: Job): InputError {
  return new InputError({ file: origin.file }, 'this is not a file of exchange rates; "ingest" takes it');
}
