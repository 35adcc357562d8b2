import {
  type Arrival,
  LedgerChanges,
  Register,
  endsOfAddition,
  slicesOf,
} from '../../domain/movements/index.js';
import type { Arrivals } from './arrivals.js';
import type { FileState } from './layout.js';
import { type StoredAccount, deliveryOf } from './stored-account.js';
import type { StoredLedger } from './stored-ledger.js';

const SLICE_ROWS = 1_000;

/**
 * Admits a large file a slice at a time, so that it need not be in memory at once. Each register's changes must be
 * booked before the next is asked for. Nothing unless the file only adds to the ends of the account's ledgers.
 */
export function admitInSlices(
  arrivals: Arrivals,
  account: StoredAccount,
  fed: readonly StoredLedger[],
  fileId: string,
  file: FileState,
): Iterable<Register> | undefined {
  if (!arrivals.isLarge(fileId, account.account)) return undefined;
  const rowsOf = ({ number }: StoredLedger) => arrivals.read(fileId, file.generation, number);
  const additions = new Map<StoredLedger, Arrival[]>();
  for (const ledger of fed) {
    const { currency, changes, register, lastDate } = ledger;
    const isPlain = currency !== account.baseCurrency && !changes.droppedByPick;
    const isAfter = lastDate === null || file.firstDate === null || lastDate < file.firstDate;
    const ends = isPlain && isAfter && endsOfAddition(rowsOf(ledger), register, lastDate);
    if (!ends) return undefined;
    additions.set(ledger, ends);
  }

  function* registers() {
    const delivery = { ...deliveryOf(fileId, file), firstDate: null, lastDate: null };
    for (const [ledger, ends] of additions) {
      // The rules depend on the feed's dates, and must be those of the whole file from the first slice on.
      new LedgerChanges(ledger.register).noteDates(ends);
      for (const slice of slicesOf(rowsOf(ledger), SLICE_ROWS)) {
        const register = new Register(account);
        register.admit(delivery, new Map([[ledger.currency, slice]]));
        yield register;
      }
    }
  }
  return registers();
}
