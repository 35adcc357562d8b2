import type { Source } from '../../../packages/sources/input/index.js';
import { isPershing } from '../../../packages/sources/pershing/recognize.js';
import { statementFormOf } from '../../../packages/sources/statements/recognise.js';
import type { SourceName } from '../../../packages/streams/events/records.js';
import type { SourceReader } from './reader.js';

export type * from './reader.js';

interface Declaration {
  /** By the first 64 KiB. True also for a damaged file, so that its own reader says what is wrong with it. */
  recognises(head: Buffer): boolean;
  /** Only when a file needs it, to keep start-up short. */
  load(): Promise<SourceReader>;
}

/** The sources. The first that recognises a file reads it. */
const SOURCES: Record<SourceName, Declaration> = {
  pershing: { recognises: isPershing, load: async () => (await import('./pershing.js')).pershing },
  statements: {
    recognises: (head) => statementFormOf(head) !== undefined,
    load: async () => (await import('./statements.js')).statements,
  },
  // A table has no signature, so it is last, and it is the one to refuse a file that nobody knows.
  tables: {
    recognises: () => true,
    load: async () => (await import('./tables.js')).tables,
  },
};

export function readerOf({ head }: Source): Promise<SourceReader> {
  return (Object.values(SOURCES).find((source) => source.recognises(head)) ?? SOURCES.tables).load();
}

export function allReaders(): Promise<SourceReader[]> {
  return Promise.all(Object.values(SOURCES).map((source) => source.load()));
}
