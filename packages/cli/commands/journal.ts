import { pipeline as pipe } from 'node:stream/promises';
import { postedViews } from '../../books/queries/index.js';
import { readThrough } from '../../streams/pipeline/index.js';
import { type JournalFormat, exportJournal } from '../../views/exports/index.js';
import type { Action } from '../program.js';

export const journal: Action<{ run?: string; format?: JournalFormat }> = async (
  session,
  { run, format = 'json' },
) => {
  const pipeline = await (run === undefined ? session.find() : session.existing());
  const entries = () => (pipeline ? postedViews(pipeline, run) : []);
  const { jde } = session.config;
  // An entry that does not fit must not leave half a batch on standard output.
  if (format === 'f0911z1') await readThrough(exportJournal(entries(), format, { jde }));
  await pipe(exportJournal(entries(), format, { jde }), process.stdout, { end: false });
  return undefined;
};
