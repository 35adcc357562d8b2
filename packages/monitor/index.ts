import type { FastifyInstance } from 'fastify';
import { MOVEMENTS } from '../streams/events/index.js';
import {
  type Hosting,
  type PartitionState,
  type Pipeline,
  type Service,
  within,
} from '../streams/pipeline/index.js';
import { Metrics, PROBE_MS } from './metrics.js';

/** Health, readiness and metrics of one `serve` process. They tell states and counts, never figures or names. */
export class Monitor {
  private readonly states = new Map<
    string,
    { service: string; partition: number; state: PartitionState; reason: string | undefined }
  >();

  /** @param services All of them, since lag is a fact of the log and not of this process. */
  constructor(
    private readonly pipeline: Pipeline,
    private readonly services: readonly Service[],
  ) {}

  readonly onState: NonNullable<Hosting['onState']> = (service, partition, state, error) => {
    if (state === 'released') this.states.delete(`${service}/${partition}`);
    else this.states.set(`${service}/${partition}`, { service, partition, state, reason: error?.message });
  };

  addRoutes(app: FastifyInstance): void {
    const metrics = new Metrics(this.pipeline, this.services, () => [...this.states.values()]);
    // A halted partition leaves the process alive: a restart would not mend it, and the others are at work.
    app.get('/healthz', () => ({ status: 'alive' }));
    app.get('/readyz', async (_, reply) => {
      const partitions = [...this.states.values()];
      const isReachable = await this.isLogReachable();
      const isReady = isReachable && partitions.every(({ state }) => state === 'ready');
      const status = isReady ? 'ready' : isReachable ? 'not ready' : 'log unreachable';
      return reply.code(isReady ? 200 : 503).send({ status, partitions });
    });
    app.get('/metrics', async (_, reply) =>
      reply.type(metrics.contentType).send(await metrics.text(await this.isLogReachable())),
    );
  }

  private async isLogReachable(): Promise<boolean> {
    return within(PROBE_MS, this.pipeline.log.bounds(MOVEMENTS.name, 0)).then(Boolean, () => false);
  }
}
