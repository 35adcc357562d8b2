import { type IsoDate, epochDay } from '../../../domain/calendar/index.js';
import { keyOf, netDifference } from '../../../domain/fifo/index.js';
import type { Amount } from '../../../domain/money/index.js';
import type { StoredLedger } from '../../valuation/index.js';

const MOST_SAMPLES = 180;
/** In a longer ledger, lots that were opened one after another share a band. */
const MOST_ROWS_UNMERGED = 150;
const MERGED_BANDS = 48;

/** A ledger at the end of a day. */
export interface Sample {
  readonly date: IsoDate;
  /** What is open of each band of lots. */
  readonly open: readonly Amount[];
  readonly gain: Amount;
  readonly loss: Amount;
}

export interface Band {
  readonly firstDate: IsoDate;
  readonly document: string | null;
  lastDate: IsoDate;
  lots: number;
}

export interface History {
  readonly samples: readonly Sample[];
  /** Oldest first. */
  readonly bands: readonly Band[];
}

/** One pass over the work file, to a picture whose size does not depend on the ledger's. */
export function historyOf({ state: { rows, rules } }: StoredLedger): History {
  const [first, last] = [rows.first()?.item.date, rows.last()?.item.date];
  if (first === undefined || last === undefined) return { samples: [], bands: [] };
  const daysPerSample = Math.ceil((epochDay(last) - epochDay(first) + 1) / MOST_SAMPLES);
  const periodOf = (date: IsoDate) => Math.floor((epochDay(date) - epochDay(first)) / daysPerSample);
  const rowsPerBand = rows.length <= MOST_ROWS_UNMERGED ? 1 : Math.ceil(rows.length / MERGED_BANDS);

  const samples: Sample[] = [];
  const bands: Band[] = [];
  const open: Amount[] = [];
  /** The opening lot and an averaged lot are not in here: they are the first band. */
  const bandOf = new Map<string, number>();
  let [index, bandEnd, gain, loss] = [0, 0, 0n, 0n];
  let day: IsoDate | undefined;
  const add = (band: number, amount: Amount) => (open[band] = (open[band] ?? 0n) + amount);

  for (const { item, value, booking } of rows.forwards()) {
    index++;
    if (!value) continue;
    if (day !== undefined && day !== item.date && periodOf(day) !== periodOf(item.date))
      samples.push({ date: day, open: [...open], gain, loss });
    day = item.date;

    let left = item.amount;
    for (const { lot, isUsedUp } of booking?.matches ?? []) {
      add(bandOf.get(keyOf(lot)) ?? 0, -lot.amount);
      if (isUsedUp) bandOf.delete(keyOf(lot));
      left += lot.amount;
    }
    const net = booking ? netDifference(booking) : 0n;
    if (net > 0n) gain += net;
    else loss -= net;
    if (left === 0n) continue;

    const isPooled = !booking || rules.method === 'average';
    let band = bands.at(-1);
    if (!band || (!isPooled && index >= bandEnd)) {
      bands.push((band = { firstDate: day, lastDate: day, document: item.document, lots: 0 }));
      bandEnd = isPooled ? 0 : index + rowsPerBand;
    }
    [band.lastDate, band.lots] = [day, band.lots + 1];
    add(bands.length - 1, left);
    if (!isPooled) bandOf.set(keyOf(item), bands.length - 1);
  }
  if (day !== undefined) samples.push({ date: day, open, gain, loss });
  return { samples, bands };
}
