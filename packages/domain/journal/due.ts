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

export const isNothing = ({ gain, loss }: Outstanding): boolean => gain === 0n && loss === 0n;

export function total(parts: Iterable<Outstanding>): Outstanding {
  let [gain, loss] = [0n, 0n];
  for (const part of parts) {
    gain += part.gain;
    loss += part.loss;
  }
  return { gain, loss };
}

/** One ledger's dues, added up per document and in date order, without those that come to nothing. */
export function perDocument(dues: Iterable<Due>): Due[] {
  const documents = new Map<string, Due>();
  for (const due of dues) {
    const key = due.document === null ? `${due.differenceId}` : `${due.date}\n${due.document}`;
    const earlier = documents.get(key);
    documents.set(key, earlier ? { ...earlier, ...total([earlier, due]) } : due);
  }
  return [...documents.values()]
    .filter((due) => !isNothing(due))
    .sort((a, b) => (a.date < b.date ? -1 : a.date > b.date ? 1 : 0));
}
