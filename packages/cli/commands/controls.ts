import type { Requested } from '../../books/commands/index.js';
import { readControls, staleRevaluations, withBooks } from '../../books/queries/index.js';
import { ALL_LEDGERS } from '../../books/valuation/index.js';
import { addDays } from '../../domain/calendar/index.js';
import { UsageError } from '../../domain/errors/index.js';
import { print, say } from '../output.js';
import type { Action } from '../program.js';

const MOST_NOTICES = 20;

export const close: Action<{ through?: string; force?: boolean }> = async (session, { through, force }) => {
  if (through === undefined) throw new UsageError('Say which day to close through: --through YYYY-MM-DD.');
  const pipeline = await session.existing();
  const client = await session.client(pipeline);
  const { check, closedBefore, overridden } = await client.close({ through, isForced: force }, session.actor);
  await client.waitUntilValued();
  if (overridden.length > 0) say(`Notice: ${overridden.join(' ')}`);
  // From the books as they are now: those at the check would have to be built again, since the close has changed them.
  const stale = check
    ? await withBooks(pipeline, undefined, (books) =>
        staleRevaluations(books, ALL_LEDGERS, through, closedBefore),
      )
    : [];
  for (const { message } of stale.slice(0, MOST_NOTICES)) say(`Notice: ${message}`);
  await print([
    `The books are ${check ? '' : 'already '}closed through ${through}. No entry is dated before ${addDays(through, 1)} from now on.\n`,
  ]);
  return undefined;
};

export const reopen: Action<{ from?: string }> = async (session, { from }) => {
  if (from === undefined) throw new UsageError('Say which day to reopen from: --from YYYY-MM-DD.');
  const client = await session.client(await session.existing());
  const requested = await client.reopen(from, session.actor);
  await client.waitUntilValued();
  return tell(requested, `The books are open from ${from}.`);
};

export const fourEyes: Action<object> = async (session, _, [wanted]) => {
  if (wanted !== undefined && wanted !== 'on' && wanted !== 'off') throw new UsageError('Say "on" or "off".');
  const pipeline = await session.existing();
  if (wanted !== undefined) {
    const requested = await (await session.client(pipeline)).setFourEyes(wanted === 'on', session.actor);
    return tell(requested, wanted === 'on' ? TURNED_ON : 'Four eyes are off.');
  }
  const { isFourEyes } = (await readControls(pipeline)).state;
  await print([`Four eyes are ${isFourEyes ? 'on' : 'off'}.\n`]);
  return undefined;
};

const TURNED_ON =
  'Four eyes are on. Posting, reversing, reopening and turning this off now need an approver who has signed in to the console.';

async function tell({ id, isPending }: Requested, done: string): Promise<undefined> {
  const waiting = `Four eyes are on, so nothing has changed yet. Request ${id} waits for a second person to approve it in the console.`;
  await print([`${isPending ? waiting : done}\n`]);
  return undefined;
}
