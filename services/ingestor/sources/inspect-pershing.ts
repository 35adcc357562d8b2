import { placesOf } from '../../../packages/domain/money/index.js';
import { DEFAULT_ASSUMPTIONS } from '../../../packages/domain/movements/index.js';
import { type RateDay, findRate, mergeDays } from '../../../packages/domain/rates/index.js';
import {
  type LedgerSum,
  LedgerSums,
  type Source,
  emptyInspection,
} from '../../../packages/sources/input/index.js';
import { AssumptionChecks, type MarketRate } from '../../../packages/sources/pershing/assumptions/index.js';
import { readPershing } from '../../../packages/sources/pershing/index.js';
import { PershingMovements } from '../../../packages/sources/pershing/movements/index.js';
import { isCounted } from '../job.js';
import { UnknownRecords } from '../split-pershing.js';
import type { Inspecting, Inspector } from './reader.js';

export function pershingInspector({ base, settings, showsAmounts }: Inspecting): Inspector {
  const assumptions = settings.assumptions ?? DEFAULT_ASSUMPTIONS;
  const checks = new AssumptionChecks<Source>(assumptions);
  return {
    async inspect(source) {
      const file = await readPershing(source);
      const [sums, unknown, checking] = [new LedgerSums(), new UnknownRecords(), checks.begin(source, file)];
      const origin = { fileId: '', file: source.name, base, assumptions };
      const deriver = new PershingMovements(origin, file.dataDate, (movement) => {
        if (isCounted(movement)) sums.add(movement);
      });
      let records = 0;
      for await (const batch of file.records()) {
        for (const record of batch) for (const reader of [deriver, unknown, checking]) reader.add(record);
        records += batch.length;
      }
      deriver.end();
      checking.end();
      const ledgers = sums.list((currency) => placesOf(currency, settings.places));
      const kind =
        file.kind === 'messages' ? 'intraday messages, the first of' : `${file.delivery ?? 'file'} of`;
      return {
        ...emptyInspection(source.name),
        form: file.form,
        records,
        ledgers: showsAmounts ? ledgers : byCurrency(ledgers),
        evidence: [{ subject: 'Header', finding: `${kind} ${file.dataDate}` }],
        notices: unknown.notices(source.name),
      };
    },

    conclude: (rates) => checks.conclude(marketOf(rates)),
  };
}

/** Without accounts or amounts. */
function byCurrency(ledgers: readonly LedgerSum[]): LedgerSum[] {
  const counts = new Map<string, number>();
  for (const { currency, movements } of ledgers)
    counts.set(currency, (counts.get(currency) ?? 0) + movements);
  return Array.from(counts, ([currency, movements]) => ({ account: null, currency, movements, sum: null }));
}

function marketOf(rates: readonly RateDay[]): MarketRate {
  const days = new Map<string, RateDay>();
  for (const day of rates) days.set(day.table + day.date, mergeDays(days.get(day.table + day.date), day));
  return (currency, date) => {
    const thatDay = (table: string, day: string) => (day === date ? days.get(table + day) : undefined);
    const found =
      days.size > 0 &&
      findRate(thatDay, { currency, base: 'USD', date }, { table: null, rule: 'on-or-before' });
    return found ? Number(found.rate.numerator) / Number(found.rate.denominator) : undefined;
  };
}
