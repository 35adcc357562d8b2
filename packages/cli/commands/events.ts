import { UsageError } from '../../domain/errors/index.js';
import { topicNamed, topicNames } from '../../streams/events/catalogue.js';
import { RAW_GACT } from '../../streams/events/index.js';
import { indexes } from '../../streams/pipeline/index.js';
import { stream } from '../../subscribe/stream.js';
import { print } from '../output.js';
import type { Action } from '../program.js';
import { stopSignal } from '../signals.js';

export const events: Action<{ follow?: boolean }> = async (session, { follow = false }, [given = '']) => {
  const name = [given, given.slice(session.address.topicPrefix?.length)]
    .map((text) => text.toLowerCase())
    .find((text) => text === RAW_GACT || topicNamed(text));
  if (name === undefined)
    throw new UsageError(
      `There is no topic ${given}. There are: ${[RAW_GACT, ...topicNames()].sort().join(', ')}.`,
    );
  const topic = topicNamed(name);
  const signal = follow ? stopSignal() : undefined;
  const log = follow ? await session.connect() : (await session.find({ asItIs: true }))?.log;
  if (!log) return undefined;
  const lines = (messages: readonly object[]) =>
    print(messages.map((message) => `${JSON.stringify(message)}\n`));

  if (topic) {
    for await (const messages of stream(log, topic, { follow, signal, places: session.config.places }))
      await lines(messages);
    return undefined;
  }
  await Promise.all(
    indexes(await log.partitions(RAW_GACT)).map(async (partition) => {
      const { start, end } = await log.bounds(RAW_GACT, partition);
      for await (const { records } of log.read(RAW_GACT, partition, {
        from: start,
        until: follow ? undefined : end,
        signal,
      })) {
        await lines(
          records.map(({ offset, key, value }) => ({
            partition,
            offset,
            key,
            value: value.toString('latin1'),
          })),
        );
      }
    }),
  );
  return undefined;
};
