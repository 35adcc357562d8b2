import { journalWriterStage } from '../../../services/journal-writer/index.js';
import { lotEngineStage } from '../../../services/lot-engine/index.js';
import { type LedgerView, survey, verifyDifferences, withBooks } from '../../books/queries/index.js';
import { ALL_LEDGERS } from '../../books/valuation/index.js';
import { ledgerKey } from '../../domain/journal/index.js';
import { type Pipeline, rebuildStores } from '../../streams/pipeline/index.js';
import { counted, printable } from '../../views/report/index.js';
import { EXIT, print, printJson, progress } from '../output.js';
import type { Action } from '../program.js';
import type { Session } from '../session.js';

/** The journal writer is never set to work here: it only recalls what the log shows it has done. So nothing posts. */
export const replay: Action<{ from?: 'movements' | 'records'; json?: boolean }> = async (
  session,
  { from = 'movements', json },
) => {
  const pipeline = await session.existing();
  const { ledgers, differences, discrepancies } = await verifyDifferences(pipeline, (count) =>
    progress.show(`${counted(count, 'difference event')} calculated again`),
  );
  const discardedSnapshots = [
    ...(await rebuildStores(pipeline, lotEngineStage)),
    ...(await rebuildStores(pipeline, journalWriterStage)),
  ];
  const isDifferent = discrepancies.length + discardedSnapshots.length > 0;
  const derived = from === 'records' ? await deriveAgain(session, pipeline) : undefined;

  const lines = [
    `Rebuilt all local state from the log: ${counted(differences, 'difference event')} in ${counted(ledgers, 'ledger')}, and the posted entries.`,
    ...discrepancies.map(
      ({ account, currency, logged, rebuilt }) =>
        `${account} ${currency} differs: the log has ${logged.net} in ${counted(logged.events, 'event')}, calculating again gives ${rebuilt.net} in ${rebuilt.events}.`,
    ),
    ...discardedSnapshots.map(
      ({ service, partition }) =>
        `The snapshot of the ${service}, partition ${partition}, differs from what its events give. It will not be used again.`,
    ),
    ...(derived
      ? [
          `Derived ${counted(derived.movements, 'movement')} again from ${counted(derived.records, 'record')}.`,
        ]
      : []),
    ...(derived?.changes ?? []).map(
      ({ account, currency, before, after }) =>
        `${account} ${currency} has changed: from ${describe(before)} to ${describe(after)}.`,
    ),
    `${isDifferent || derived?.changes.length ? '' : 'Nothing differs. '}Nothing was posted.`,
  ];
  await (json
    ? printJson({ from, ledgers, differences, discrepancies, discardedSnapshots, derived: derived ?? null })
    : print(lines.map((line) => `${printable(line)}\n`)));
  return isDifferent ? EXIT.failure : EXIT.done;
};

type Figures = Pick<LedgerView, 'account' | 'currency' | 'gain' | 'loss' | 'balance' | 'baseBalance'>;

const describe = (figures: Figures | null) =>
  figures
    ? `gain ${String(figures.gain)}, loss ${String(figures.loss)}, balance ${String(figures.balance)} for ${String(figures.baseBalance)}`
    : 'nothing';

async function deriveAgain(session: Session, pipeline: Pipeline) {
  const figures = () =>
    withBooks(pipeline, undefined, (books) => {
      const { ledgers } = survey(books, ALL_LEDGERS, null);
      return new Map<string, Figures>(
        ledgers.map(({ account, currency, gain, loss, balance, baseBalance }) => [
          ledgerKey({ account, currency }),
          { account, currency, gain, loss, balance, baseBalance },
        ]),
      );
    });
  const earlier = await figures();
  const client = await session.client(pipeline);
  await client.send();
  const counts = await (
    await import('../../../services/ingestor/rederive.js')
  ).rederive(pipeline, session.ingestSettings);
  await client.waitUntilValued();
  const now = await figures();
  const changes = [...new Map([...earlier, ...now])]
    .map(([key, { account, currency }]) => ({
      account,
      currency,
      before: earlier.get(key) ?? null,
      after: now.get(key) ?? null,
    }))
    .filter(({ before, after }) => describe(before) !== describe(after));
  return { ...counts, changes };
}
