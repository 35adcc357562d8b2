import type { Source, WorkItem } from '../fifo/index.js';
import type { Arrival, PershingFacts } from './movement.js';

/** The current version of one Pershing record. */
export interface Claim {
  readonly id: string;
  readonly arrival: number;
  readonly movement: Arrival;
  readonly facts: PershingFacts;
  readonly corrects: Source | null;
}

export const sourceOf = ({ fileId, line }: Arrival): Source => ({ fileId, line });

export function itemOf(movement: Arrival, id: string, arrival: number, corrects: Source | null): WorkItem {
  const { date, feed, document, description, amount, baseAmount, voided, held, flaw, pershing } = movement;
  const time = feed === 'gact' && pershing ? pershing.stamp : '';
  const source = sourceOf(movement);
  return {
    id,
    date,
    time,
    arrival,
    feed,
    document,
    description,
    amount,
    baseAmount,
    voided,
    held,
    flaw,
    source,
    corrects,
  };
}

export const itemOfClaim = ({ movement, id, arrival, corrects }: Claim): WorkItem =>
  itemOf(movement, id, arrival, corrects);

/** The work-file items that a group's records amount to. The result does not depend on the order of `claims`. */
export function resolveGroup(claims: readonly Claim[]): WorkItem[] {
  return claims[0]?.facts.isTrade ? resolveTrade(claims) : resolveEntries(claims);
}

const compareText = (a: string | null, b: string | null) => ((a ?? '') < (b ?? '') ? -1 : a === b ? 0 : 1);

const byStamp = (a: Claim, b: Claim) => compareText(a.facts.stamp, b.facts.stamp) || a.arrival - b.arrival;

/** FT90 repeats the month in every file, so there the entry date, not the file's, says what came first. */
const byEntry = (a: Claim, b: Claim) =>
  compareText(a.facts.entryDate, b.facts.entryDate) || a.arrival - b.arrival;

/** The latest message decides, and the first gives the trade its place. */
function resolveTrade(claims: readonly Claim[]): WorkItem[] {
  const messages = claims.toSorted(byStamp);
  const live = messages.filter(({ facts }) => !facts.isCancel);
  const [first, latest, latestLive] = [messages[0], messages.at(-1), live.at(-1)];
  if (!first || !latest) return [];
  if (!latestLive) return [orphan(latest)];
  // The settlement message usually repeats the trade message, which then stays the source.
  const replaced = live.findLast((claim) => !isSameCash(claim.movement, latestLive.movement));
  const current = live[replaced ? live.indexOf(replaced) + 1 : 0] ?? latestLive;
  const corrects =
    replaced && replaced.movement.flaw === null ? sourceOf(replaced.movement) : current.corrects;
  const trade = {
    ...itemOf(current.movement, current.facts.group, first.arrival, corrects),
    time: itemOfClaim(first).time,
  };
  return latest.facts.isCancel ? voided(trade, latest) : [trade];
}

function resolveEntries(claims: readonly Claim[]): WorkItem[] {
  const isFt90 = claims[0]?.movement.feed === 'ft90';
  const order = isFt90 ? byEntry : byStamp;
  const sorted = claims.toSorted(order);
  const live = new Set(sorted.filter(({ facts }) => !facts.isCancel));
  const items: WorkItem[] = [];
  for (const cancel of sorted.filter(({ facts }) => facts.isCancel)) {
    const earlier = [...live].filter((claim) => order(claim, cancel) < 0);
    // A rebill may be listed ahead of its cancel, so FT90 takes the oldest row; GACT takes the latest entry.
    const likeliest = isFt90
      ? (earlier.find(({ facts }) => facts.tradeDate === cancel.facts.tradeDate) ?? earlier[0])
      : earlier.at(-1);
    // Within a day the order proves little, but a cancel never reaches forward to another day's entry.
    const original =
      likeliest ?? [...live].find(({ facts }) => compareText(facts.entryDate, cancel.facts.entryDate) <= 0);
    if (original) live.delete(original);
    items.push(...(original ? voided(itemOfClaim(original), cancel) : [orphan(cancel)]));
  }
  return [...items, ...Array.from(live, itemOfClaim)];
}

/** The original and its reversal, which is built from the original because a cancel may carry either sign. */
function voided(original: WorkItem, cancel: Claim): WorkItem[] {
  const item = itemOfClaim(cancel);
  const reversal = {
    ...item,
    date: item.date > original.date ? item.date : original.date,
    amount: -original.amount,
    baseAmount: original.baseAmount === null ? null : -original.baseAmount,
    flaw: original.flaw,
    voided: true,
  };
  return [{ ...original, voided: true }, reversal];
}

const orphan = (cancel: Claim): WorkItem => ({ ...itemOfClaim(cancel), flaw: 'cancel_without_original' });

type Cash = Pick<WorkItem, 'date' | 'amount' | 'baseAmount' | 'flaw'>;

function isSameCash(a: Cash, b: Cash): boolean {
  return a.date === b.date && a.amount === b.amount && a.baseAmount === b.baseAmount && a.flaw === b.flaw;
}

type Content = Cash & Pick<WorkItem, 'document' | 'description' | 'voided' | 'held'>;

export function isSameContent(a: Content, b: Content): boolean {
  return (
    isSameCash(a, b) &&
    a.document === b.document &&
    a.description === b.description &&
    a.voided === b.voided &&
    a.held === b.held
  );
}
