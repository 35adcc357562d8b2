import { type LedgerView, survey, withBooks } from '../../books/queries/index.js';
import { lotsText } from '../../views/report/terminal.js';
import type { SelectionFlags } from '../options.js';
import { print } from '../output.js';
import type { Action } from '../program.js';

export const lots: Action<SelectionFlags & { asOf?: string; json?: boolean }> = async (session, flags) => {
  const { account = null, currency = null, asOf = null } = flags;
  const show = (ledgers: readonly LedgerView[], baseCurrency: string | null) =>
    print(
      flags.json
        ? lotsJson(ledgers, baseCurrency, asOf)
        : baseCurrency
          ? lotsText(ledgers, baseCurrency, asOf)
          : [],
    );
  const pipeline = await session.find();
  if (!pipeline) await show([], null);
  else
    await withBooks(pipeline, undefined, (books) =>
      show(survey(books, { account, currency }, asOf).ledgers, pipeline.base.code),
    );
  return undefined;
};

/** In the outline of `run --json`, streamed. */
function* lotsJson(
  ledgers: readonly LedgerView[],
  baseCurrency: string | null,
  asOf: string | null,
): Iterable<string> {
  yield `${JSON.stringify({ baseCurrency, asOf }).slice(0, -1)},"ledgers":[`;
  for (const [index, ledger] of ledgers.entries()) {
    const { account, currency, blocked, balance, baseBalance } = ledger;
    yield `${index > 0 ? ',' : ''}\n${JSON.stringify({ account, currency, blocked, balance, baseBalance }).slice(0, -1)},"openLots":[`;
    let separator = '';
    for (const lot of ledger.openLots()) {
      yield `${separator}\n  ${JSON.stringify(lot)}`;
      separator = ',';
    }
    yield ']}';
  }
  yield ']}\n';
}
