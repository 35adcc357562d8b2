/** The rules for tables' rows that must see the whole ledger. They are rarely needed, and then it is rebuilt. */
import {
  type Question,
  type WorkItem,
  answerTo,
  candidateOf,
  choiceOf,
  isBalanceCheck,
  keyOf,
  questionId,
} from '../../fifo/index.js';
import type { LedgerChanges, RegisterState } from '../changes.js';
import { groupBy, isSameCash, preferring } from '../item.js';
import type { Arrival } from '../movement.js';
import type { Asking } from './register.js';

export function needsWholeLedger(rows: readonly Arrival[], state: RegisterState): boolean {
  const isGl = rows[0]?.glDocument != null;
  if (isGl && (state.hasLoneVoids || loneVoids(rows).length > 0)) return true;
  if (!state.hasOpeningRows && !rows.some(({ balance }) => balance === 'opening')) return false;
  const start = state.spans.reduce((least, { first }) => (first < least ? first : least), '9999');
  return rows.some(({ date }) => date <= start);
}

/** The G/L rows marked as void that no other such row of their document offsets. */
function loneVoids<T extends Pick<WorkItem, 'voided' | 'glDocument' | 'amount' | 'baseAmount'>>(
  rows: readonly T[],
): T[] {
  const waiting = new Map<string, T[]>();
  for (const row of rows) {
    if (!row.voided || row.glDocument === null) continue;
    const size = row.amount === 0n ? (row.baseAmount ?? 0n) : row.amount;
    if (waiting.get(`${row.glDocument} ${-size}`)?.pop()) continue;
    const key = `${row.glDocument} ${size}`;
    if (!waiting.get(key)?.push(row)) waiting.set(key, [row]);
  }
  return [...waiting.values()].flat();
}

const itemsOf = ({ items }: LedgerChanges) => [...items.values()].filter((item) => item !== null);

/** An extract may hold a reversal, marked as void, whose original came unmarked in an earlier one. */
export function voidOriginals(ledger: LedgerChanges, { account, currency, answers }: Asking): void {
  const rows = itemsOf(ledger).filter(({ glDocument, omission }) => glDocument !== null && omission === null);
  const lone = loneVoids(rows);
  ledger.state.hasLoneVoids = lone.length > 0;
  if (lone.length === 0) return;
  const documents = groupBy(
    rows.filter(({ voided }) => !voided),
    ({ glDocument }) => glDocument ?? '',
  );
  const voids = (item: WorkItem) => choiceOf('voids', keyOf(item));
  for (const reversal of lone) {
    const others: WorkItem[] = documents.get(reversal.glDocument ?? '') ?? [];
    const opposite = others.filter(({ amount }) => amount === -reversal.amount);
    const isExact = ({ baseAmount }: WorkItem) => (baseAmount ?? 0n) === -(reversal.baseAmount ?? 0n);
    const likely = reversal.amount === 0n ? opposite.filter(isExact) : preferring(opposite, isExact);
    const question: Question = {
      id: questionId('void', account, currency, keyOf(reversal)),
      cause: 'lone_void',
      choices: [...likely.map(voids), 'count', 'ignore'],
      candidates: [
        candidateOf(reversal, currency),
        ...likely.map((item) => candidateOf(item, currency, voids(item))),
      ],
      detail: '',
    };
    const [first] = likely;
    const answer =
      first && likely.every((item) => isSameCash(item, first)) ? voids(first) : answerTo(question, answers);
    const original = likely.find((item) => voids(item) === answer);
    if (original) {
      others.splice(others.indexOf(original), 1);
      ledger.put({ ...original, voided: true, questions: [] });
    }
    if (answer === 'count') ledger.put({ ...reversal, voided: false });
    if (answer === 'ignore') ledger.put({ ...reversal, omission: 'ignored' });
    if (answer === undefined) ledger.put({ ...reversal, omission: 'in_question', questions: [question] });
  }
}

/** An opening balance is a movement only in a ledger with nothing before it. Otherwise it restates what is there. */
export function bringForward(ledger: LedgerChanges): void {
  const items = itemsOf(ledger);
  const [first] = items
    .filter(({ balance }) => balance === 'opening')
    .sort((a, b) => (a.date === b.date ? a.sequence - b.sequence : a.date < b.date ? -1 : 1));
  ledger.state.hasOpeningRows = first !== undefined;
  if (!first) return;
  const others = items.filter((item) => !isBalanceCheck(item) && item.source.fileId !== first.source.fileId);
  // An opening lot of that very day, such as one that gives the balance its true cost, may have come later.
  const isBefore = ({ date, feed, sequence, amount }: WorkItem) =>
    date < first.date ||
    (date === first.date && feed === 'ledger' && (sequence < first.sequence || amount === first.amount));
  const lots = others.filter(({ date, isStatement }) => date === first.date && !isStatement);
  const isCovered = lots.length > 0 && lots.reduce((sum, { amount }) => sum + amount, 0n) === first.amount;
  if (!isCovered && !others.some(isBefore))
    ledger.put({ ...first, balance: 'brought_forward', time: '', sequence: -1 });
}
