import type { Assumptions } from '../../../domain/movements/index.js';
import type { AssumptionResult } from '../../input/index.js';
import type { PershingFile } from '../read.js';
import type { PershingRecord } from '../record.js';
import { checkCancels } from './cancels.js';
import { checkAgainstGact, checkRepeats } from './ft90-files.js';
import { Balances, checkMoneyline } from './gmon.js';
import { type MarketRate, checkFt90Rates, checkRateDates } from './rates.js';
import { checkPair } from './records.js';
import { Tally } from './results.js';
import { type CheckedFile, Pairing, transactionOf } from './transaction.js';

export type { MarketRate } from './rates.js';
export { combineResults } from './results.js';

/** Tests our assumptions on a set of Pershing's files, which come in the order of their dates. */
export class AssumptionChecks<Key> {
  private readonly files = new Map<Key, CheckedFile>();
  private readonly balances: Balances[] = [];

  constructor(private readonly settings: Assumptions) {}

  /** A file counts once `end` is called, so one that is refused half-way has no say. */
  begin(
    key: Key,
    { form, kind, dataDate }: PershingFile,
  ): { add(record: PershingRecord): void; end(): void } {
    const file: CheckedFile = {
      form,
      isIntraday: kind === 'messages',
      dataDate,
      tally: new Tally(),
      transactions: [],
    };
    const balances = new Balances(file);
    const pairing = new Pairing((pair) => {
      const transaction = transactionOf(pair, file);
      file.transactions.push(transaction);
      checkPair(pair, transaction, this.settings);
    });
    return {
      add: (record) => (form === 'GMON' ? balances : pairing).add(record),
      end: () => {
        pairing.end();
        this.files.set(key, file);
        if (form === 'GMON') this.balances.push(balances);
      },
    };
  }

  /** Holds the files against each other, and gives each one's results. Call it once. */
  conclude(market: MarketRate): Map<Key, AssumptionResult[]> {
    const { settings } = this;
    const filesOf = (form: string) => [...this.files.values()].filter((file) => file.form === form);
    const transactionsOf = (form: string) => filesOf(form).flatMap(({ transactions }) => transactions);
    const [gact, ft90] = [transactionsOf('GACT'), transactionsOf('FT90')];
    checkRateDates('gact.rate-date', gact, settings.gact.date, market);
    checkCancels('gact', gact);
    checkMoneyline(this.balances, filesOf('GACT'));
    checkRateDates('ft90.rate-date', ft90, 'settlement', market);
    checkFt90Rates(ft90, market);
    checkCancels('ft90', ft90);
    checkRepeats(filesOf('FT90'));
    checkAgainstGact(ft90, gact, settings);
    return new Map(Array.from(this.files, ([key, { form, tally }]) => [key, tally.results(form, settings)]));
  }
}
