/** Copy on write: a ledger as it was signed reads the live ledger's rows, until one of them is about to change. */
import type { Row } from '../../domain/fifo/index.js';
import * as a from '../../streams/avro/index.js';
import { PagedDeque, type Store, sortable } from '../../streams/store/index.js';
import * as layout from './layout.js';

/** A long ledger is copied so many rows or lots at a time. */
export const COPY_BATCH = 4096;

/** The start of the keys of one part of the ledger with that number. */
export const partKey = (number: number, part: string): string => `${number}/${part}/`;

/** In the order of where their rows end. The value is the key of the signed header. */
export const sharerKey = (liveNumber: number, { rows, number }: layout.Header): string =>
  `${partKey(liveNumber, 'sharers')}${sortable(rows.end)}/${number}`;

/** Before a live ledger's changes are saved: each signed ledger that they would reach gets rows of its own. */
export function unshareRows(store: Store, liveNumber: number, live: PagedDeque<Row>): void {
  const { firstChanged } = live;
  if (firstChanged === undefined) return;
  const prefix = partKey(liveNumber, 'sharers');
  for (const [key, headerKey] of store.scan(prefix, a.string, prefix + sortable(firstChanged + 1))) {
    const signed = store.need(headerKey, layout.header);
    const { start } = signed.rows;
    const own = new PagedDeque(store, partKey(signed.number, 'rows'), layout.rowPage, { start, end: start });
    for (const row of live.viewOfSaved(signed.rows).forwards()) {
      own.push(row);
      if (own.length % COPY_BATCH === 0) own.save();
    }
    store.put(headerKey, layout.header, { ...signed, rows: own.save(), sharesRows: false });
    store.delete(key);
  }
}
