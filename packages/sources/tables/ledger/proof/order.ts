import { type RowOrder, ledgerKey } from '../reading.js';
import { daysOf } from './arrangements.js';
import type { LedgerSteps } from './steps.js';
import type { Outcome } from './trials.js';

/** By a ledger's dates and times. One that has only a single moment goes the way of the others. */
export function presumedOrder(ledgers: readonly LedgerSteps[]): (ledger: LedgerSteps) => boolean {
  const byLine = ledgers.toSorted((a, b) => (a.steps[0]?.line ?? 0) - (b.steps[0]?.line ?? 0));
  const isTold = ledgers.some(({ rises, falls }) => rises + falls > 0);
  const dates = byLine.map(({ firstDate }) => firstDate);
  const allDescend = isTold
    ? ledgers.every(({ rises }) => rises === 0)
    : dates[0] !== dates.at(-1) && dates.every((date, at) => date <= (dates[at - 1] ?? date));
  return ({ rises, falls }) => (rises + falls === 0 ? allDescend : rises === 0);
}

/** The order of the rows of a day: as the balances prove it, or else as presumed. */
export function orderOf(
  ledgers: readonly LedgerSteps[],
  presumed: (ledger: LedgerSteps) => boolean,
  proof: Outcome | undefined,
  lastLine: number,
): RowOrder {
  const positions: Record<number, number> = {};
  const [listed, reversed]: [string[], string[]] = [[], []];
  for (const ledger of ledgers) {
    const chain = proof?.ledgers.get(ledger);
    const isProven =
      chain !== undefined && chain.held > 0 && ledger.steps.some(({ balance, stated }) => balance && !stated);
    const isNewestFirst = isProven ? chain.order === 'newest first' : presumed(ledger);
    (isNewestFirst ? reversed : listed).push(ledgerKey(ledger.account, ledger.currency));
    if (!isProven || chain.order !== 'by balance') continue;
    for (const day of daysOf(chain.steps.filter(({ stated }) => !stated))) {
      const lines = day.map(({ line }) => line).sort((a, b) => a - b);
      for (const [at, { line }] of day.entries()) if (lines[at] !== line) positions[line] = lines[at] ?? line;
    }
  }
  const isNewestFirst = reversed.length > listed.length;
  return { lastLine, isNewestFirst, except: isNewestFirst ? listed : reversed, positions };
}
