import { NO_QUESTIONS, type Source, type WorkItem, comparePositions } from '../fifo/index.js';
import type { Arrival } from './movement.js';

export const sourceOf = ({ fileId, line }: Arrival): Source => ({ fileId, line });

export function itemOf(
  movement: Arrival,
  id: string,
  time: string,
  sequence: number,
  corrects: Source | null,
): WorkItem {
  const {
    date,
    feed,
    document,
    description,
    amount,
    baseAmount,
    voided,
    held,
    flaw,
    balance,
    glDocument,
    isStatement,
  } = movement;
  return {
    id,
    date,
    time,
    sequence,
    feed,
    alsoIn: null,
    document,
    description,
    amount,
    baseAmount,
    voided,
    held,
    flaw,
    omission: null,
    balance,
    glDocument,
    isStatement,
    source: sourceOf(movement),
    corrects,
    questions: NO_QUESTIONS,
  };
}

type Cash = Pick<WorkItem, 'date' | 'amount' | 'baseAmount' | 'flaw'>;

export function isSameCash(a: Cash, b: Cash): boolean {
  return a.date === b.date && a.amount === b.amount && a.baseAmount === b.baseAmount && a.flaw === b.flaw;
}

type Content = Cash & Pick<WorkItem, 'document' | 'description' | 'voided' | 'held' | 'isStatement'>;

export function isSameContent(a: Content, b: Content): boolean {
  if (a.isStatement) return isSameCash(a, b);
  return (
    isSameCash(a, b) &&
    a.document === b.document &&
    a.description === b.description &&
    a.voided === b.voided &&
    a.held === b.held
  );
}

const asText = (value: unknown) =>
  JSON.stringify(value, (_, field: unknown) => (typeof field === 'bigint' ? String(field) : field));

export function isSameItem(a: WorkItem, b: WorkItem): boolean {
  return (
    isSameContent(a, b) &&
    comparePositions(a, b) === 0 &&
    a.feed === b.feed &&
    a.alsoIn === b.alsoIn &&
    a.omission === b.omission &&
    isSameSource(a.source, b.source) &&
    isSameSource(a.corrects, b.corrects) &&
    (a.questions === b.questions || asText(a.questions) === asText(b.questions))
  );
}

const isSameSource = (a: Source | null, b: Source | null) => a?.fileId === b?.fileId && a?.line === b?.line;

/** Those that pass the test, unless none does. */
export function preferring<T>(all: readonly T[], test: (each: T) => boolean): readonly T[] {
  const passing = all.filter(test);
  return passing.length > 0 ? passing : all;
}

/** Keys in the order in which they first come. */
export function groupBy<T>(all: Iterable<T>, keyOf: (each: T) => string): Map<string, [T, ...T[]]> {
  const groups = new Map<string, [T, ...T[]]>();
  for (const each of all) {
    const key = keyOf(each);
    if (!groups.get(key)?.push(each)) groups.set(key, [each]);
  }
  return groups;
}
