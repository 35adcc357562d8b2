/**
 * The ledgers as they were signed. A close keeps each ledger's totals, its open lots and the rows of the days
 * that it closes, so that a closed period's report can be read at once and no later input changes it.
 */
import type { IsoDate } from '../../domain/calendar/index.js';
import type { WorkItem } from '../../domain/fifo/index.js';
import { type LedgerName, type Selection, isSelected, ledgerKey } from '../../domain/journal/index.js';
import * as a from '../../streams/avro/index.js';
import { type Author, author } from '../../streams/events/index.js';
import { ALL_LEDGERS, type Books } from './books.js';
import * as layout from './layout.js';
import { isBlocked } from './ledger-questions.js';
import { COPY_BATCH, sharerKey } from './shared-rows.js';
import { StoredLedger, newHeader } from './stored-ledger.js';

const signing = a.record('Signing', '', {
  number: [a.long, 'Stands for the close in keys.'],
  through: a.date,
  changedAt: [a.long, 'Of the books when they were signed.'],
  author,
});

/** A close that is in force. It covers the days after the close before it. */
export type Signing = a.Infer<typeof signing>;

const signings = a.array(signing);
const SIGNINGS = 'signed/closes';
const COPIES = 'signed/copies';
const headersOf = ({ number }: Signing) => `signed/ledger/${number}/`;

/** Oldest first. */
export function signingsOf({ store }: Books): readonly Signing[] {
  return store.get(SIGNINGS, signings) ?? [];
}

/** Each can be rewound, as any ledger can, but no further than to the close before. */
export function* signedLedgers(books: Books, close: Signing, selection: Selection): Iterable<StoredLedger> {
  const prefix = headersOf(close) + (selection.account === null ? '' : `${selection.account}/`);
  for (const [, header] of books.store.scan(prefix, layout.header)) {
    if (isSelected(header, selection)) yield opened(books, header);
  }
}

export function signedLedger(books: Books, close: Signing, name: LedgerName): StoredLedger | undefined {
  const header = books.store.get(headersOf(close) + ledgerKey(name), layout.header);
  return header && opened(books, header);
}

const opened = (books: Books, header: layout.Header) =>
  new StoredLedger(books.store, header, header.sharesRows ? books.ledger(header) : undefined);

/** Whether a row was there when the last close signed its day. One that came late was not. */
export function wasSigned(books: Books): (item: WorkItem) => boolean {
  const { through = '', changedAt = -1 } = signingsOf(books).at(-1) ?? {};
  return ({ date, source }) => date <= through && (books.file(source.fileId)?.order ?? Infinity) <= changedAt;
}

/** After a control event. `before` is the day through which the books were closed until then. */
export function followClose(books: Books, before: IsoDate | null, by: Author): void {
  const now = books.settings.closedThrough;
  if (now === before) return;
  if (now !== null && now > (before ?? '')) signLedgers(books, now, by);
  else unsignLedgers(books, now);
}

function signLedgers(books: Books, through: IsoDate, by: Author): void {
  const { store } = books;
  const earlier = signingsOf(books);
  const after = earlier.at(-1)?.through ?? '';
  const close = { number: earlier.length, through, changedAt: books.changedAt, author: by };
  // Copies count down from -1, so that their pages lie apart from those of the ledgers.
  let number = store.get(COPIES, a.long) ?? 0;
  for (const ledger of books.ledgers(ALL_LEDGERS)) {
    ledger.asOf(through);
    const [key, header] = [headersOf(close) + ledgerKey(ledger), copy(books, ledger, --number, after)];
    store.put(key, layout.header, header);
    if (header.sharesRows) store.put(sharerKey(ledger.number, header), a.string, key);
  }
  store.put(COPIES, a.long, number);
  store.put(SIGNINGS, signings, [...earlier, close]);
}

/** A close that also covers earlier days keeps those as they were signed. */
function unsignLedgers(books: Books, through: IsoDate | null): void {
  const { store } = books;
  const kept: Signing[] = [];
  for (const close of signingsOf(books)) {
    if (through !== null && kept.at(-1)?.through !== through) {
      kept.push(close.through > through ? { ...close, through } : close);
      continue;
    }
    for (const [, header] of store.scan(headersOf(close), layout.header)) {
      const live = books.ledger(header);
      if (live) store.delete(sharerKey(live.number, header));
      store.clear(`${header.number}/`);
    }
    store.clear(headersOf(close));
  }
  store.put(SIGNINGS, signings, kept);
}

function copy(books: Books, ledger: StoredLedger, number: number, after: IsoDate): layout.Header {
  const { rows, lots, rules } = ledger.state;
  // The exceptions are not copied, only whether there was a blocking one.
  const totals = { ...ledger.state.totals, blocking: Number(isBlocked(books, ledger)) };
  const header = newHeader(ledger, number, rules);
  const copied = new StoredLedger(books.store, header).state.lots;
  for (const lot of lots.forwards()) {
    copied.push(lot);
    if (copied.length % COPY_BATCH === 0) copied.save();
  }
  let start = rows.length;
  while ((rows.at(start - 1)?.item.date ?? '') > after) start--;
  return {
    ...header,
    totals,
    lastDate: rows.last()?.item.date ?? null,
    rows: { start, end: rows.length },
    sharesRows: start < rows.length,
    lots: copied.save(),
  };
}
