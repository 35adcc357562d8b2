/**
 * The ledgers as they were signed. A close copies each ledger's totals, its open lots and the rows of the days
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

/** A long ledger is copied so many rows or lots at a time. */
const BATCH = 4096;

/** Oldest first. */
export function signingsOf({ store }: Books): readonly Signing[] {
  return store.get(SIGNINGS, signings) ?? [];
}

/** Each can be rewound, as any ledger can, but no further than to the close before. */
export function* signedLedgers(
  { store }: Books,
  close: Signing,
  selection: Selection,
): Iterable<StoredLedger> {
  const prefix = headersOf(close) + (selection.account === null ? '' : `${selection.account}/`);
  for (const [, header] of store.scan(prefix, layout.header)) {
    if (isSelected(header, selection)) yield new StoredLedger(store, header);
  }
}

export function signedLedger({ store }: Books, close: Signing, name: LedgerName): StoredLedger | undefined {
  const header = store.get(headersOf(close) + ledgerKey(name), layout.header);
  return header && new StoredLedger(store, header);
}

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
    store.put(headersOf(close) + ledgerKey(ledger), layout.header, copy(books, ledger, --number, after));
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
    for (const { number } of signedLedgers(books, close, ALL_LEDGERS)) store.clear(`${number}/`);
    store.clear(headersOf(close));
  }
  store.put(SIGNINGS, signings, kept);
}

function copy(books: Books, ledger: StoredLedger, number: number, after: IsoDate): layout.Header {
  const { rows, lots, rules } = ledger.state;
  // The exceptions are not copied, only whether there was a blocking one.
  const totals = { ...ledger.state.totals, blocking: Number(isBlocked(books, ledger)) };
  const header = { ...newHeader(ledger, number, rules), rows: { start: rows.length, end: rows.length } };
  const copied = new StoredLedger(books.store, header).state;
  for (const row of rows.backwards()) {
    if (row.item.date <= after) break;
    copied.rows.unshift(row);
    if (copied.rows.length % BATCH === 0) copied.rows.save();
  }
  for (const lot of lots.forwards()) {
    copied.lots.push(lot);
    if (copied.lots.length % BATCH === 0) copied.lots.save();
  }
  const lastDate = rows.last()?.item.date ?? null;
  return { ...header, totals, lastDate, rows: copied.rows.save(), lots: copied.lots.save() };
}
