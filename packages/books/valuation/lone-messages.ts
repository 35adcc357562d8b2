import type { Movement } from '../../domain/movements/index.js';
import type { Arrivals } from './arrivals.js';
import type { Books } from './books.js';
import type { FileState } from './layout.js';
import type { Outputs } from './outputs.js';
import { RecordCounter } from './record-counts.js';
import { StoredAccount } from './stored-account.js';
import type { StoredLedger } from './stored-ledger.js';
import type { OpenLedger, Valuer } from './valuer.js';

const MOST_OPEN_ACCOUNTS = 256;

/**
 * Values lone messages one by one, but loads and saves each ledger once for a whole series of them. The output is
 * the same however the series is cut. Nothing else may read a ledger before `save`, or change one before `close`.
 */
export class LoneMessages {
  private readonly accounts = new Map<string, { account: StoredAccount; hasStartDate: boolean }>();
  private readonly ledgers = new Map<StoredLedger, OpenLedger>();

  constructor(
    private readonly books: Books,
    private readonly arrivals: Arrivals,
  ) {}

  *admit(movement: Movement, file: FileState, valuer: Valuer): Outputs {
    const { account, hasStartDate } = this.accounts.get(movement.account) ?? this.open(movement.account);
    const ledger = account.ledger(movement.currency);
    this.arrivals.putLone(movement, file, ledger.number);
    ledger.files.push(movement.fileId);
    this.keep(ledger);
    // With a start date, a ledger's rules are worked out from the account's other ledgers, as the store has them.
    const outputs = valuer.admitLone(account, movement, file, hasStartDate ? undefined : this.keep);
    if (outputs) yield* outputs;
    if (!outputs || hasStartDate) this.close();
    if (!outputs) yield* valuer.rebuild(movement.account);
  }

  save(): void {
    for (const [ledger, { counter }] of this.ledgers) {
      counter.save();
      ledger.save();
    }
    this.ledgers.clear();
  }

  close(): void {
    if (this.accounts.size === 0) return;
    this.save();
    this.accounts.clear();
  }

  private open(name: string) {
    if (this.accounts.size >= MOST_OPEN_ACCOUNTS) this.close();
    const account = new StoredAccount(this.books, this.arrivals, name);
    const opened = { account, hasStartDate: this.books.settings.optionsOf(name).startDate !== null };
    this.accounts.set(name, opened);
    return opened;
  }

  private readonly keep = (ledger: StoredLedger): OpenLedger => {
    let open = this.ledgers.get(ledger);
    if (!open)
      this.ledgers.set(ledger, (open = { counter: new RecordCounter(this.books, ledger, undefined, false) }));
    return open;
  };
}
