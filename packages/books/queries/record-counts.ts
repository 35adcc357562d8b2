import { codeOf } from '../../domain/fifo/index.js';
import type { LedgerName } from '../../domain/journal/index.js';
import { ALL_LEDGERS, Arrivals, type Books, type Counts, countsOf } from '../valuation/index.js';

/** read = counted + repeats + replaced + voided + leftOut + inQuestion. Corrections are among those. */
export interface RecordCounts {
  readonly read: number;
  readonly counted: number;
  readonly repeats: number;
  readonly replaced: number;
  readonly voided: number;
  /** By cause. */
  readonly leftOut: Readonly<Record<string, number>>;
  readonly inQuestion: number;
  /** Records that replace or cancel another. */
  readonly corrections: number;
}

export interface LedgerRecords extends LedgerName, RecordCounts {
  /** Null for lone messages, which are counted together. */
  readonly fileId: string | null;
}

/** What became of a file's records, or with null of all lone messages, in each ledger that they are for. */
export function recordsOfFile(partitions: readonly Books[], fileId: string | null): LedgerRecords[] {
  return partitions.flatMap((books) => {
    const ledgers =
      fileId === null
        ? [...books.ledgers(ALL_LEDGERS)]
        : new Arrivals(books).ledgersOf(fileId, books.file(fileId)?.generation ?? 0);
    return ledgers
      .map((ledger) => ({
        fileId,
        account: ledger.account,
        currency: ledger.currency,
        ...shown(countsOf(books, ledger, fileId)),
      }))
      .filter(({ read }) => read > 0);
  });
}

function shown(counts: Counts): RecordCounts {
  const { read = 0, counted = 0, repeats = 0, replaced = 0, corrections = 0, ...others } = counts;
  const { voided = 0, deleted = 0, duplicate = 0, in_question: inQuestion = 0, ...causes } = others;
  const leftOut = Object.fromEntries(Object.entries(causes).map(([cause, count]) => [codeOf(cause), count]));
  return {
    read,
    counted,
    repeats: repeats + duplicate,
    replaced,
    voided: voided + deleted,
    leftOut,
    inQuestion,
    corrections,
  };
}

export function sumOfCounts(all: readonly RecordCounts[]): RecordCounts {
  const sum = (name: Exclude<keyof RecordCounts, 'leftOut'>) =>
    all.reduce((total, each) => total + each[name], 0);
  const leftOut: Record<string, number> = {};
  for (const [cause, count] of all.flatMap((each) => Object.entries(each.leftOut)))
    leftOut[cause] = (leftOut[cause] ?? 0) + count;
  return {
    read: sum('read'),
    counted: sum('counted'),
    repeats: sum('repeats'),
    replaced: sum('replaced'),
    voided: sum('voided'),
    leftOut,
    inQuestion: sum('inQuestion'),
    corrections: sum('corrections'),
  };
}
