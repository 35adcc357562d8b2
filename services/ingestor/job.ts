import { InputError } from '../../packages/domain/errors/index.js';
import type { Movement, Origin } from '../../packages/domain/movements/index.js';
import { type FileEvent, type Input, MOVEMENTS } from '../../packages/streams/events/index.js';
import type { Outbox, Pipeline } from '../../packages/streams/pipeline/index.js';

/** What reading a whole file found. */
export type Contents = Omit<FileEvent, 'fileId' | 'name' | 'status' | 'cause' | 'at' | 'author'>;

export const NO_CONTENTS: Contents = {
  form: null,
  isIntraday: false,
  dataDate: null,
  delivery: null,
  records: 0,
  movements: 0,
  notices: [],
  dialect: null,
  overlap: null,
};

/** The splitting of one file. */
export interface Job {
  readonly pipeline: Pipeline;
  readonly origin: Origin;
  readonly outbox: Outbox;
  /** Set by the `rates` command, which refuses any other file. */
  readonly onlyRates: boolean;
  readonly onProgress: ((records: number) => void) | undefined;
}

/** What a source can say of a whole file in its end-of-file mark. */
export type EndFacts = Partial<Omit<Input<'fileEnd'>, 'type' | 'fileId' | 'name' | 'isRederived'>>;

export function fileEnd(fileId: string, name: string, facts: EndFacts): Input<'fileEnd'> {
  return {
    type: 'fileEnd',
    fileId,
    name,
    isDescending: false,
    isRederived: false,
    firstDate: null,
    lastDate: null,
    overlap: null,
    ...facts,
  };
}

export async function markEnd({ pipeline, origin, outbox }: Job, facts: EndFacts = {}): Promise<void> {
  outbox.mark(await pipeline.channel(MOVEMENTS), fileEnd(origin.fileId, origin.file, facts));
}

/** Whether it counts among a file's movements. Records in the base currency and stated balances move no foreign cash. */
export const isCounted = ({ type, balance }: Movement): boolean => type === 'movement' && balance === null;

/** A lone message has no file to be named after. */
export const messageName = (fileId: string): string => `message ${fileId}`;

export function notRates({ origin }: Job): InputError {
  return new InputError({ file: origin.file }, 'this is not a file of exchange rates; "ingest" takes it');
}
