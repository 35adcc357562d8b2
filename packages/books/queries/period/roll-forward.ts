import { addDays } from '../../../domain/calendar/index.js';
import { type Row, type Totals, emptyTotals, valuedOf } from '../../../domain/fifo/index.js';
import type { LedgerName } from '../../../domain/journal/index.js';
import type { Amount } from '../../../domain/money/index.js';
import { type StoredLedger, isBlocked } from '../../valuation/index.js';
import { type Viewer, resultOf, rowsBetween, workFileOf } from '../views.js';
import type { PeriodLedger } from './model.js';
import type { Stretch } from './stretches.js';

interface Standing {
  readonly balance: Amount;
  readonly baseBalance: Amount;
  readonly gain: Amount;
  readonly loss: Amount;
}

function standingOf(ledger: StoredLedger | undefined): Standing {
  const totals: Totals = ledger?.state.totals ?? emptyTotals();
  return { balance: totals.balance, baseBalance: totals.baseBalance, ...valuedOf(totals) };
}

const netOf = ({ gain, loss }: Standing) => gain - loss;

/** Undefined for a ledger that had not begun. `onRow` sees each row of the period that is counted. */
export function rollForward(
  viewer: Viewer,
  stretches: readonly Stretch[],
  name: LedgerName,
  onRow?: (ledger: StoredLedger, row: Row) => void,
): PeriodLedger | undefined {
  const flow = () => ({ amount: 0n, baseAmount: 0n });
  const [receipts, payments, late, result] = [flow(), flow(), { ...flow(), net: 0n }, { gain: 0n, loss: 0n }];
  let opening: Standing | undefined;
  let closing = standingOf(undefined);
  let facts: Pick<PeriodLedger, 'blocked' | 'workFile'> | undefined;

  for (const { from, to, isClosed, load, signedBefore } of stretches) {
    const [ledger, signed] = [load(name), signedBefore?.(name)];
    const known = [ledger, signed].find(
      (each) => each && (each.state.totals.movements > 0 || each.state.totals.blocking > 0),
    );
    if (known)
      facts = {
        blocked:
          known === ledger && (isClosed ? known.state.totals.blocking > 0 : isBlocked(viewer.books, known)),
        workFile: workFileOf(known),
      };
    closing = standingOf(ledger);
    const folded = ledger?.state.totals.folded;
    const movementsBase = receipts.baseAmount + payments.baseAmount;
    for (const row of ledger ? rowsBetween(ledger, from, to) : []) {
      if (!row.value || !ledger) continue;
      const side = (row.item.amount || row.value.baseAmount) < 0n ? payments : receipts;
      side.amount += row.item.amount;
      side.baseAmount += row.value.baseAmount;
      onRow?.(ledger, row);
    }
    const start = standingOf(ledger?.asOf(addDays(from, -1)));
    result.gain += closing.gain - start.gain;
    result.loss += closing.loss - start.loss;
    if (folded !== ledger?.state.totals.folded) {
      // A start date's opening lot can also cost what the G/L booked in the base currency alone.
      const explained =
        receipts.baseAmount + payments.baseAmount - movementsBase + netOf(closing) - netOf(start);
      const rest = closing.baseBalance - start.baseBalance - explained;
      (rest < 0n ? payments : receipts).baseAmount += rest;
    }

    const before = signedBefore ? standingOf(signed) : start;
    opening ??= before;
    late.amount += start.balance - before.balance;
    late.net += netOf(start) - netOf(before);
    late.baseAmount += start.baseBalance - before.baseBalance - (netOf(start) - netOf(before));
  }
  if (!facts || !opening) return undefined;

  const balanceOf = ({ balance, baseBalance }: Standing) => ({
    balance: viewer.money(balance, name.currency),
    baseBalance: viewer.money(baseBalance),
  });
  const flowOf = ({ amount, baseAmount }: typeof receipts) => ({
    amount: viewer.money(amount, name.currency),
    baseAmount: viewer.money(baseAmount),
  });
  return {
    ...name,
    opening: balanceOf(opening),
    late: { ...flowOf(late), net: viewer.money(late.net) },
    receipts: flowOf(receipts),
    payments: flowOf(payments),
    ...resultOf(result, viewer.books.base),
    closing: balanceOf(closing),
    ...facts,
    ...listsOf(viewer, stretches, name),
  };
}

function listsOf(viewer: Viewer, stretches: readonly Stretch[], name: LedgerName) {
  return {
    *movements() {
      for (const { from, to, load } of stretches) {
        const ledger = load(name);
        for (const { item, value } of ledger ? rowsBetween(ledger, from, to) : []) {
          if (value)
            yield { ...viewer.lot({ ...item, ...value }, name.currency), description: item.description };
        }
      }
    },
    *differences() {
      for (const { from, to, load } of stretches) yield* viewer.differences(load(name), from, to);
    },
    *openingLots() {
      for (const { from, load } of stretches) {
        const asOf = addDays(from, -1);
        for (const lot of viewer.openLots(load(name)?.asOf(asOf))) yield { ...lot, asOf };
      }
    },
    closingLots: () => viewer.openLots(stretches.at(-1)?.load(name)),
  };
}
