/** What is due: each change to a difference, until a final run settles it, and again if that run is reversed. */
import type { IsoDate } from '../calendar/index.js';
import type { Amount } from '../money/index.js';

/** Gain and loss that are yet to be posted. Either is negative where more has been posted than now holds. */
export interface Outstanding {
  readonly gain: Amount;
  readonly loss: Amount;
}

export interface Due extends Outstanding {
  readonly date: IsoDate;
  readonly document: string | null;
  /** Stands in for the document where the source gave none. */
  readonly differenceId: string | null;
}

/** Gains and losses go to different accounts, so a change of sign is due on both. */
export function outstanding(current: Amount, before: Amount): Outstanding {
  return {
    gain: (current > 0n ? current : 0n) - (before > 0n ? before : 0n),
    loss: (current < 0n ? -current : 0n) - (before < 0n ? -before : 0n),
  };
}

/** What one revision of a difference adds to what is due. */
export function dueOf(revision: Revised): Due {
  const { date, document, id, difference, replaces } = revision;
  const { gain, loss } = outstanding(difference, replaces);
  return { date, document, differenceId: document === null ? id : null, gain, loss };
}

interface Revised extends Pick<Due, 'date' | 'document'> {
  readonly id: string;
  readonly difference: Amount;
  readonly replaces: Amount;
}

/** What a run covers: events below an offset of `fx.differences`, for movements up to a day. */
export interface Scope {
  readonly differencesThrough: number;
  readonly cutOff: IsoDate | null;
}

export const isUpTo = (date: IsoDate, cutOff: IsoDate | null): boolean => cutOff === null || date <= cutOff;

export const covers = (scope: Scope, { offset, date }: { offset: number; date: IsoDate }): boolean =>
  offset < scope.differencesThrough && isUpTo(date, scope.cutOff);

/** A final run that has entries for a ledger. Offsets are those of run marks on `fx.differences`. */
export interface Settlement extends Scope {
  readonly markOffset: number;
  readonly reversedAt: number | null;
}

/** Of a ledger's runs, oldest first, the one that has settled a revision, now or before the mark `at`. Undefined if it is due. */
export function settlementOf<S extends Settlement>(
  revision: { offset: number; date: IsoDate },
  runs: readonly S[],
  at = Infinity,
): S | undefined {
  let holder: S | undefined;
  const holdsAt = (offset: number) => holder !== undefined && (holder.reversedAt ?? Infinity) >= offset;
  for (const run of runs)
    if (run.markOffset < at && !holdsAt(run.markOffset) && covers(run, revision)) holder = run;
  return holdsAt(at) ? holder : undefined;
}

/** Nothing, in a ledger that is in balance: valued = posted + due. */
export const unaccounted = (valued: Outstanding, posted: Outstanding, due: Outstanding): Outstanding =>
  less(valued, total([posted, due]));

export const NOTHING: Outstanding = { gain: 0n, loss: 0n };

export const less = (a: Outstanding, b: Outstanding): Outstanding => ({
  gain: a.gain - b.gain,
  loss: a.loss - b.loss,
});

export const isNothing = ({ gain, loss }: Outstanding): boolean => gain === 0n && loss === 0n;

export function total(parts: Iterable<Outstanding>): Outstanding {
  let gain = 0n;
  let loss = 0n;
  for (const part of parts) {
    gain += part.gain;
    loss += part.loss;
  }
  return { gain, loss };
}

/** What a detail entry is for: a day's document, or a difference that has none. */
export const subjectOf = (of: {
  date: IsoDate | null;
  document: string | null;
  differenceId: string | null;
}): string => (of.document === null ? `${of.differenceId}` : `${of.date} ${of.document}`);

/** One ledger's dues, added up per document and in date order, without those that come to nothing. */
export function perDocument(dues: Iterable<Due>): Due[] {
  const documents = new Map<string, Due>();
  for (const due of dues) {
    const key = subjectOf(due);
    const earlier = documents.get(key);
    documents.set(key, earlier ? { ...earlier, ...total([earlier, due]) } : due);
  }
  return [...documents.values()]
    .filter((due) => !isNothing(due))
    .sort((a, b) => (a.date < b.date ? -1 : a.date > b.date ? 1 : 0));
}
