import type { IsoDate } from '../../../domain/calendar/index.js';
import { type Row, netDifference } from '../../../domain/fifo/index.js';
import { type Amount, type BaseCurrency, abs } from '../../../domain/money/index.js';
import type { StoredLedger } from '../../valuation/index.js';
import { type Viewer, resultOf } from '../views.js';
import type { PeriodReport } from './model.js';

const LARGEST = 10;

/** Gathers, as a period's rows go by, each day's result and the largest differences. */
export class Highlights {
  readonly largest: PeriodReport['largest'][number][] = [];
  private readonly byDay = new Map<IsoDate, { gain: Amount; loss: Amount }>();

  see(viewer: Viewer, ledger: StoredLedger, row: Row): void {
    const net = row.booking ? netDifference(row.booking) : 0n;
    if (net === 0n) return;
    const day = this.byDay.get(row.item.date) ?? { gain: 0n, loss: 0n };
    day[net > 0n ? 'gain' : 'loss'] += abs(net);
    this.byDay.set(row.item.date, day);

    const place = this.largest.findLastIndex(({ difference }) => abs(difference.amount) >= abs(net)) + 1;
    const view = place < LARGEST && viewer.difference(ledger, row);
    if (!view) return;
    this.largest.splice(place, 0, {
      ...view,
      ledger: { account: ledger.account, currency: ledger.currency },
    });
    this.largest.splice(LARGEST);
  }

  days(base: BaseCurrency): PeriodReport['days'] {
    return [...this.byDay]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([date, sums]) => ({ date, ...resultOf(sums, base) }));
  }
}
