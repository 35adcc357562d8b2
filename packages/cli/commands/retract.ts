import { retract as takeBack } from '../../books/commands/index.js';
import { printable } from '../../views/report/index.js';
import { print } from '../output.js';
import type { Action } from '../program.js';

export const retract: Action<object> = async (session, _, [id = '']) => {
  const pipeline = await session.existing();
  const { name, wasRetracted } = await takeBack(pipeline, id, session.actor);
  await (await session.client(pipeline)).waitUntilValued();
  const outcome = wasRetracted
    ? 'had already been retracted'
    : 'is retracted. The next run shows what is due because of it';
  await print([`${printable(name)} ${outcome}.\n`]);
  return undefined;
};
