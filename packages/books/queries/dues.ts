import type { IsoDate } from '../../domain/calendar/index.js';
import { valuedOf } from '../../domain/fifo/index.js';
import {
  type LedgerName,
  type Outstanding,
  type Selection,
  isNothing,
  less,
} from '../../domain/journal/index.js';
import type { Pipeline } from '../../streams/pipeline/index.js';
import { postingStateOf } from '../posting/index.js';
import type { Books } from '../valuation/index.js';

/**
 * The realized differences up to a day that these books have valued and no run has posted, for each ledger that has
 * some. With a close, it is what had been posted by then. Nothing is written to the log.
 */
export async function duesOf(
  pipeline: Pipeline,
  partitions: readonly Pick<Books, 'ledgers'>[],
  selection: Selection,
  cutOff: IsoDate | null,
  close?: { readonly movementsOffsets: readonly number[] },
): Promise<(LedgerName & Outstanding)[]> {
  const dues = [];
  for (const [partition, books] of partitions.entries()) {
    const { posted, store } = await postingStateOf(pipeline, partition);
    try {
      for (const ledger of books.ledgers(selection)) {
        const valued = valuedOf(ledger.asOf(cutOff).state.totals);
        const due = less(valued, posted.total(ledger, cutOff, close?.movementsOffsets[partition]));
        if (!isNothing(due)) dues.push({ account: ledger.account, currency: ledger.currency, ...due });
      }
    } finally {
      store.close();
    }
  }
  return dues;
}
