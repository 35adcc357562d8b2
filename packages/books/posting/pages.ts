import type { IsoDate } from '../../domain/calendar/index.js';
import { type Due, type LedgerName, type Outstanding, isUpTo, total } from '../../domain/journal/index.js';
import * as a from '../../streams/avro/index.js';
import type { Store } from '../../streams/store/index.js';

const duePage = a.array(
  a.record('Due', '', {
    date: a.date,
    document: a.optional(a.string),
    differenceId: a.optional(a.string),
    gain: a.amount,
    loss: a.amount,
  }),
);

export const pageHead = a.record('PageHead', '', {
  id: a.string,
  firstOffset: [a.long, 'Of its first event on fx.differences.'],
  firstDate: a.date,
  lastDate: a.date,
  gain: a.amount,
  loss: a.amount,
});

export type PageHead = a.Infer<typeof pageHead>;

/** Changes to one ledger's differences, in pages. Sums can mostly be had from the pages' heads alone. */
export class Pages {
  constructor(private readonly store: Store) {}

  /** `dues` is not empty. */
  write(id: string, firstOffset: number, dues: readonly Due[]): PageHead {
    this.store.put(PAGES + id, duePage, dues);
    return { id, firstOffset, ...spanOf(dues), ...total(dues) };
  }

  dues(heads: readonly PageHead[], cutOff: IsoDate | null = null): Due[] {
    const dues: Due[] = [];
    for (const { id } of heads.filter(({ firstDate }) => isUpTo(firstDate, cutOff)))
      for (const due of this.store.need(PAGES + id, duePage)) if (isUpTo(due.date, cutOff)) dues.push(due);
    return dues;
  }

  /** Reads only the pages that span one of the dates. */
  duesOn(heads: readonly PageHead[], dates: ReadonlySet<IsoDate>): Due[] {
    const days = [...dates];
    return heads
      .filter(({ firstDate, lastDate }) => days.some((day) => firstDate <= day && day <= lastDate))
      .flatMap((head) => this.dues([head]).filter(({ date }) => dates.has(date)));
  }

  total(heads: readonly PageHead[], cutOff: IsoDate | null): Outstanding {
    return total(
      heads.map((head) => (isUpTo(head.lastDate, cutOff) ? head : total(this.dues([head], cutOff)))),
    );
  }
}

function spanOf(dues: readonly Due[]): { firstDate: IsoDate; lastDate: IsoDate } {
  let [firstDate, lastDate] = ['9999-12-31', ''];
  for (const { date } of dues) {
    if (date < firstDate) firstDate = date;
    if (date > lastDate) lastDate = date;
  }
  return { firstDate, lastDate };
}

/** A ledger in a store's key. No account's is the start of another's. */
export const keyOf = ({ account, currency }: LedgerName): string => `${JSON.stringify(account)}${currency}/`;

const PAGES = 'page/';
