import { setAside as decide } from '../../books/commands/index.js';
import { UsageError } from '../../domain/errors/index.js';
import { topicNamed } from '../../streams/events/catalogue.js';
import { print } from '../output.js';
import type { Action } from '../program.js';

interface Flags {
  readonly partition?: number;
  readonly offset?: number;
  readonly reason?: string;
  readonly force?: boolean;
}

export const setAside: Action<Flags> = async (session, flags, [name = '']) => {
  const { partition, offset, reason, force = false } = flags;
  const topic = topicNamed(name);
  if (!topic) throw new UsageError(`${name} is not a topic of events. Give the name without its prefix.`);
  if (partition === undefined || offset === undefined || reason === undefined)
    throw new UsageError('Say which record and why: --partition, --offset and --reason.');
  const decision = { topic, partition, offset, reason, force, by: session.user };
  const isNew = await decide(await session.existing({ asItIs: true }), decision);
  await print([
    `${name} partition ${partition} offset ${offset} ${isNew ? 'is' : 'had already been'} set aside. ` +
      'Restart the services that halted at it.\n',
  ]);
  return undefined;
};
