import { HaltError } from '../../domain/errors/index.js';
import { type Input, LOG_FORMAT, MOVEMENTS } from '../events/index.js';
import type { Log } from '../log/index.js';
import { readEvents } from './read.js';

/** From the first partition that still has its start, so that one damaged partition does not stop the others. */
export async function readOpened(log: Log): Promise<Input<'opened'> | undefined> {
  const partitions = await log.partitions(MOVEMENTS.name);
  for (let partition = 0; partition < partitions; partition++) {
    if (partition < partitions - 1 && (await log.bounds(MOVEMENTS.name, partition)).start > 0) continue;
    for await (const event of readEvents(log, MOVEMENTS, partition)) {
      if (event.type !== 'opened')
        throw new HaltError(
          `${MOVEMENTS.name} partition ${partition} does not begin as lotstream begins it.`,
        );
      if (event.format <= LOG_FORMAT) return event;
      throw new HaltError(
        `This log has format ${event.format}, and this lotstream reads up to ${LOG_FORMAT}. Upgrade lotstream.`,
      );
    }
    break;
  }
  return undefined;
}
