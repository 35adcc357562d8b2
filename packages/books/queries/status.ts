import { formatAmount } from '../../domain/money/index.js';
import { BATCHES } from '../../streams/events/index.js';
import { type Pipeline, type Service, progressOf, readAll } from '../../streams/pipeline/index.js';
import { ALL_LEDGERS } from '../valuation/index.js';
import { listFiles } from './files.js';
import { survey, withBooks } from './report.js';
import { listRuns } from './runs.js';

export type Status = Awaited<ReturnType<typeof statusOf>>;

/** What `status --json` prints. */
export async function statusOf(pipeline: Pipeline, services: readonly Service[]) {
  const { log, base, partitions } = pipeline;
  return {
    baseCurrency: base.code,
    partitions,
    services: await Promise.all(
      services.map(async (service) => {
        const { done, total } = await progressOf(pipeline, service);
        return { name: service.name, isRunning: await log.isServed(service.name), lag: total - done };
      }),
    ),
    files: Array.from((await listFiles(pipeline)).values(), ({ dialect, ...file }) => file),
    runs: await runSummaries(pipeline),
    exceptions: await withBooks(pipeline, undefined, (books) => survey(books, ALL_LEDGERS, null).exceptions),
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
