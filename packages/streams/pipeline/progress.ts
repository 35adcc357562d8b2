import type { Pipeline } from './pipeline.js';
import { endsOf, indexes } from './read.js';
import type { Service } from './service.js';

export async function checkpointsOf(
  { log }: Pipeline,
  service: Pick<Service, 'name' | 'input'>,
): Promise<number[]> {
  const partitions = indexes(await log.partitions(service.input));
  return Promise.all(partitions.map((partition) => log.checkpoint({ service: service.name, partition })));
}

/** In offsets, over all partitions. */
export async function progressOf<S extends Pick<Service, 'name' | 'input'>>(pipeline: Pipeline, service: S) {
  const sum = (offsets: number[]) => offsets.reduce((a, b) => a + b, 0);
  const done = sum(await checkpointsOf(pipeline, service));
  return { service, done, total: sum(await endsOf(pipeline.log, service.input)) };
}
