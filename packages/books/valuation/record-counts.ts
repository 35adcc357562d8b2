/** Accounts for every record: the register counts what it drops, and the work file what became of the rest. */
import { EXCEPTIONS, type Question, type Row, type RowObserver } from '../../domain/fifo/index.js';
import type { LedgerChanges } from '../../domain/movements/index.js';
import * as a from '../../streams/avro/index.js';
import type { Books } from './books.js';
import { partKey } from './shared-rows.js';
import type { StoredLedger } from './stored-ledger.js';

const counts = a.map(a.long);

/** By name: those of `RecordCounts`, `counted`, and each `Reason` for which a row is left out. */
export type Counts = Readonly<Record<string, number>>;

type Numbered = Pick<StoredLedger, 'number'>;

/** Lone messages are counted together. */
const keyOf = ({ number }: Numbered, fileId: string | null) => partKey(number, 'counts') + (fileId ?? '');

export function countsOf({ store }: Books, ledger: Numbered, fileId: string | null): Counts {
  return store.get(keyOf(ledger, fileId), counts) ?? {};
}

const REGISTER_COUNTS = ['read', 'repeats', 'replaced', 'corrections'] as const;

/** A row may also carry a question about a later record that could change it. */
function fateOf({ item, leftOut, isOffMarket }: Row): string {
  const isAboutIt = ({ cause, candidates: [asked] }: Question) =>
    EXCEPTIONS[cause].blocking &&
    asked?.source.fileId === item.source.fileId &&
    asked.source.line === item.source.line;
  return isOffMarket || item.questions.some(isAboutIt) ? 'in_question' : (leftOut ?? 'counted');
}

/** Gathers what one step, or a series of lone messages, changes in a ledger's counts. */
export class RecordCounter implements RowObserver {
  /** By file, and under null for messages that are known to be lone. */
  private readonly changes = new Map<string | null, Record<string, number>>();
  private loneId: string | undefined;

  /** @param isWhole The register has counted from nothing. */
  constructor(
    private readonly books: Books,
    private readonly ledger: StoredLedger,
    found: LedgerChanges | undefined,
    isWhole: boolean,
  ) {
    if (ledger.currency === books.base.code) return;
    this.add(found);
    for (const [key, old] of isWhole ? books.store.scan(keyOf(ledger, null), counts) : []) {
      const kept = Object.entries(old).filter(([name]) => !REGISTER_COUNTS.some((each) => each === name));
      books.store.put(key, counts, Object.fromEntries(kept));
    }
    // Not a closure: V8 puts one that is assigned to a property in its old generation, where it keeps all the rows alive.
    ledger.ledger.observer = this;
  }

  onRow(row: Row, count: 1 | -1): void {
    const sums = this.changesOf(row.item.source.fileId);
    const fate = row.exceptions === 0 ? (row.leftOut ?? 'counted') : fateOf(row);
    sums[fate] = (sums[fate] ?? 0) + count;
  }

  /** What the register has counted, if need be for the lone message of that id. */
  add(found: LedgerChanges | undefined, loneId?: string): void {
    if (this.ledger.currency === this.books.base.code) return;
    this.loneId = loneId;
    for (const [fileId, { read, repeats, replaced, corrections }] of found?.counts ?? []) {
      const sums = this.changesOf(fileId);
      sums.read = (sums.read ?? 0) + read;
      sums.repeats = (sums.repeats ?? 0) + repeats;
      sums.replaced = (sums.replaced ?? 0) + replaced;
      sums.corrections = (sums.corrections ?? 0) + corrections;
    }
  }

  save(): void {
    const { books, ledger } = this;
    for (const [fileId, changes] of this.changes) {
      const names = Object.keys(changes).filter((name) => changes[name] !== 0);
      if (names.length === 0) continue;
      const file = fileId === null || books.file(fileId)?.name === null ? null : fileId;
      const before = countsOf(books, ledger, file);
      const sums: Record<string, number> = {};
      for (const name of [...Object.keys(before), ...names]) {
        const sum = (before[name] ?? 0) + (changes[name] ?? 0);
        if (sum !== 0) sums[name] = sum;
      }
      books.store.put(keyOf(ledger, file), counts, sums);
    }
  }

  private changesOf(fileId: string): Record<string, number> {
    const key = fileId === this.loneId ? null : fileId;
    let sums = this.changes.get(key);
    if (!sums)
      this.changes.set(key, (sums = { read: 0, repeats: 0, replaced: 0, corrections: 0, counted: 0 }));
    return sums;
  }
}
