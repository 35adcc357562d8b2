import { pipeline as pipe } from 'node:stream/promises';
import { finalRunOf, listRuns, postedViews } from '../../books/queries/index.js';
import { type Pipeline, readThrough } from '../../streams/pipeline/index.js';
import { type JournalFormat, exportJournal } from '../../views/exports/index.js';
import { say } from '../output.js';
import type { Action } from '../program.js';

export const journal: Action<{ run?: string; from?: string; format?: JournalFormat }> = async (
  session,
  { run, from = '', format = 'json' },
) => {
  const pipeline = await (run === undefined
    ? session.find({ asItIs: true })
    : session.existing({ asItIs: true }));
  if (pipeline && run !== undefined) await sayIfProof(pipeline, run);
  async function* entries() {
    for await (const entry of pipeline ? postedViews(pipeline, run) : [])
      if (entry.glDate >= from) yield entry;
  }
  const { jde } = session.config;
  // An entry that does not fit must not leave half a batch on standard output.
  if (format === 'f0911z1') await readThrough(exportJournal(entries(), format, { jde }));
  await pipe(exportJournal(entries(), format, { jde }), process.stdout, { end: false });
  return undefined;
};

async function sayIfProof(pipeline: Pipeline, runId: string): Promise<void> {
  const runs = await listRuns(pipeline);
  if (runs.find(({ request }) => request.runId === runId)?.request.mode !== 'proof') return;
  const final = finalRunOf(runs, runId);
  const next = final ? `Run ${final.request.runId} posted it.` : `"lotstream run --post ${runId}" posts it.`;
  say(`Run ${runId} is a proof, so the journal has no entries of it. ${next}`);
}
