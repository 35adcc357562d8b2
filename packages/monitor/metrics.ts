import { Gauge, Registry, collectDefaultMetrics } from 'prom-client';
import { listFiles, listRuns } from '../books/queries/index.js';
import { ALL_LEDGERS, BOOKS_FORMAT, Books, ENGINE, ledgerQuestions } from '../books/valuation/index.js';
import { messageOf } from '../domain/errors/index.js';
import {
  type PartitionState,
  type Pipeline,
  type Service,
  checkpointsOf,
  endsOf,
  within,
} from '../streams/pipeline/index.js';

/** Two of these fit in the ten seconds that Prometheus allows a scrape. */
export const PROBE_MS = 4_000;

type States = () => readonly { service: string; partition: number; state: PartitionState }[];

/** Gathered when Prometheus asks, so that an idle service does no work for them. */
export class Metrics {
  private readonly registry = new Registry();
  private readonly gauges;
  private gathering: Promise<void> | undefined;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly services: readonly Service[],
    private readonly states: States,
  ) {
    collectDefaultMetrics({ register: this.registry });
    const gauge = (name: string, help: string, ...labelNames: string[]) =>
      new Gauge({ name: `lotstream_${name}`, help, labelNames, registers: [this.registry] });
    this.gauges = {
      reachable: gauge('log_reachable', '1 if the log answers'),
      state: gauge(
        'partition_state',
        '1 for the state of each partition of this process',
        'service',
        'partition',
        'state',
      ),
      lag: gauge('lag', 'Input offsets that a service has not committed', 'service', 'partition'),
      files: gauge('files', 'Files by their latest state', 'status'),
      exceptions: gauge(
        'exceptions',
        "Exceptions on the lot engine's partitions of this process",
        'partition',
        'blocking',
      ),
      runAt: gauge('last_run_timestamp_seconds', 'When the last finished run was asked for', 'mode'),
      runEntries: gauge('last_run_entries', 'Entries due or posted in it', 'mode'),
      runBlocked: gauge('last_run_blocked_ledgers', 'Ledgers kept out of it', 'mode'),
    };
  }

  get contentType(): string {
    return this.registry.contentType;
  }

  /** While the log is out of reach, what only the log knows keeps its last value. */
  async text(isReachable: boolean): Promise<string> {
    const { reachable, state } = this.gauges;
    reachable.set(Number(isReachable));
    state.reset();
    for (const each of this.states())
      state.set({ service: each.service, partition: each.partition, state: each.state }, 1);
    if (isReachable) await within(PROBE_MS, (this.gathering ??= this.gather()));
    return this.registry.metrics();
  }

  /** One at a time, as it can wait long behind the open transaction of a process that has died. */
  private async gather(): Promise<void> {
    const results = await Promise.allSettled([
      this.gatherLag(),
      this.gatherHistory(),
      this.gatherExceptions(),
    ]);
    this.gathering = undefined;
    for (const result of results) {
      if (result.status === 'rejected')
        this.pipeline.logger.warn({}, `Some metrics are stale: ${messageOf(result.reason)}`);
    }
  }

  private async gatherLag(): Promise<void> {
    for (const service of this.services) {
      const done = await checkpointsOf(this.pipeline, service);
      (await endsOf(this.pipeline.log, service.input)).forEach((end, partition) =>
        this.gauges.lag.set({ service: service.name, partition }, end - (done[partition] ?? 0)),
      );
    }
  }

  private async gatherHistory(): Promise<void> {
    const files = [...(await listFiles(this.pipeline)).values()];
    for (const status of ['accepted', 'refused', 'retracted']) {
      this.gauges.files.set({ status }, files.filter((file) => file.status === status).length);
    }
    for (const { request, status, entries, blockedLedgers } of await listRuns(this.pipeline)) {
      if (status !== 'done') continue;
      this.gauges.runAt.set({ mode: request.mode }, Date.parse(request.requestedAt) / 1000);
      this.gauges.runEntries.set({ mode: request.mode }, entries);
      this.gauges.runBlocked.set({ mode: request.mode }, blockedLedgers);
    }
  }

  /** From the ledgers' headers alone, so the cost does not grow with their movements. */
  private async gatherExceptions(): Promise<void> {
    this.gauges.exceptions.reset();
    for (const { partition } of this.states().filter(({ service }) => service === ENGINE)) {
      const [store] = (await this.pipeline.storeSlots(ENGINE, partition, BOOKS_FORMAT)).snapshots();
      if (!store) continue;
      try {
        const books = new Books(store, this.pipeline.base);
        let [blocking, notices] = [0, books.unreadable().length];
        for (const ledger of books.ledgers(ALL_LEDGERS)) {
          blocking += ledger.state.totals.blocking + ledgerQuestions(books, ledger).length;
          notices += ledger.state.exceptions.length - ledger.state.totals.blocking;
        }
        this.gauges.exceptions.set({ partition, blocking: 'true' }, blocking);
        this.gauges.exceptions.set({ partition, blocking: 'false' }, notices);
      } finally {
        store.close();
      }
    }
  }
}
