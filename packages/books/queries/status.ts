import { formatAmount } from '../../domain/money/index.js';
import { BATCHES } from '../../streams/events/index.js';
import { type Pipeline, type Service, progressOf, readAll } from '../../streams/pipeline/index.js';
import { ALL_LEDGERS } from '../valuation/index.js';
import { readControls } from './controls.js';
import { listFiles } from './files.js';
import { recordsOfFile } from './record-counts.js';
import { survey, withBooks } from './report.js';
import { listRuns } from './runs.js';

export type Status = Awaited<ReturnType<typeof statusOf>>;

const LATEST_FILES = 20;

/** What `status --json` prints. Records are accounted for in one file, or else in the latest and in lone messages. */
export async function statusOf(pipeline: Pipeline, services: readonly Service[], fileId?: string) {
  const { log, base, partitions } = pipeline;
  const files = Array.from((await listFiles(pipeline)).values(), ({ dialect, ...file }) => file);
  const latest = files.filter(({ status }) => status === 'accepted').slice(-LATEST_FILES);
  const counted = fileId === undefined ? [...latest.map((file) => file.fileId), null] : [fileId];
  const { closedThrough, isFourEyes } = (await readControls(pipeline)).state;
  return {
    baseCurrency: base.code,
    partitions,
    closedThrough,
    isFourEyes,
    services: await Promise.all(
      services.map(async (service) => {
        const { done, total } = await progressOf(pipeline, service);
        return { name: service.name, isRunning: await log.isServed(service.name), lag: total - done };
      }),
    ),
    files,
    runs: await runSummaries(pipeline),
    ...(await withBooks(pipeline, undefined, (books) => ({
      records: counted.flatMap((id) => recordsOfFile(books, id)),
      exceptions: survey(books, ALL_LEDGERS, null).exceptions,
    }))),
  };
}

export async function runSummaries(pipeline: Pipeline) {
  const batches = new Map(
    (await readAll(pipeline.log, BATCHES)).map(({ runId, ...batch }) => [runId, batch]),
  );
  return (await listRuns(pipeline)).map(
    ({ request: { cashAccounts, ...request }, status, entries, gain, loss, blockedLedgers }) => ({
      ...request,
      status,
      entries,
      gain: formatAmount(gain, pipeline.base.places),
      loss: formatAmount(loss, pipeline.base.places),
      blockedLedgers,
      batch: batches.get(request.runId) ?? null,
    }),
  );
}
