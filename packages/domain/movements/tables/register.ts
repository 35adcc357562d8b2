import type { IsoDate } from '../../calendar/index.js';
import {
  type Context,
  NO_QUESTIONS,
  type Question,
  type WorkItem,
  answerTo,
  candidateOf,
  choiceOf,
  isBalanceCheck,
  keyOf,
  questionId,
} from '../../fifo/index.js';
import type { Delivery, LedgerChanges } from '../changes.js';
import { groupBy, isSameCash, isSameContent, itemOf, preferring } from '../item.js';
import type { Arrival } from '../movement.js';
import { inOrder, timeOf } from './order.js';

export type Asking = Pick<Context, 'account' | 'currency' | 'answers'>;

/** A row is known by its date and this. Several lines of one document are numbered: `D1#1`, `D1#2`. */
const nameOf = (row: Arrival) =>
  row.balance ? `${row.balance} ${row.amount}` : (row.identity ?? row.document ?? '');

const documentOf = (item: WorkItem) => `${item.date}/${item.id.slice(0, item.id.lastIndexOf('#'))}`;

/** Holds the rows of CSV files, workbooks, G/L extracts and bank statements against those known in one ledger. */
export class TableRegister {
  /** The rows admitted here. They are sorted into `days` only if another file follows. */
  private readonly added: WorkItem[] = [];
  private readonly days = new Map<IsoDate, string[]>();

  constructor(
    private readonly ledger: LedgerChanges,
    private readonly asking: Asking,
    private readonly itemsSince: (date: IsoDate) => Iterable<WorkItem>,
  ) {}

  admit(file: Delivery, listed: readonly Arrival[]): void {
    const rows = inOrder(listed);
    let [first, last] = [file.firstDate ?? '9999', file.lastDate ?? ''];
    for (const { date } of rows) {
      if (date < first) first = date;
      if (date > last) last = date;
    }
    const known = this.knownBetween(first, last);
    const lines = new Map<string, number>();
    if (known.length === 0 || file.overlap === 'adds') {
      for (const [document, items] of groupBy(known, documentOf)) lines.set(document, items.length);
      for (const row of rows) this.add(row, lines);
      return;
    }

    // Each known row answers for one row of the file, so two rows of a file are never repeats of each other.
    const unmatched = groupBy(known, documentOf);
    for (const [document, items] of unmatched) lines.set(document, items.length);
    const take = (row: Arrival, isMatch: (item: WorkItem) => boolean) => {
      const items = unmatched.get(`${row.date}/${nameOf(row)}`) ?? [];
      const at = items.findIndex(isMatch);
      return at < 0 ? undefined : items.splice(at, 1)[0];
    };
    const matches = rows
      .map((row) => take(row, (item) => isSameContent(item, row)))
      .map((same, at) => same ?? (rows[at] && take(rows[at], (item) => item.amount === rows[at]?.amount)));
    const repeated = matches.filter(
      (item, at) => item && rows[at] && isLive(item) && isRepeatedBy(item, rows[at]),
    );
    // A stated balance may be dated outside the file's dates, and says nothing of the rows of that day.
    const isCovered = ({ date }: WorkItem) =>
      (file.firstDate ?? '9999') <= date && date <= (file.lastDate ?? '');
    const expected = known.filter((item) => isLive(item) && isCovered(item));
    const isReExport =
      file.overlap === 'replaces' || (expected.length > 0 && 2 * repeated.length >= expected.length);

    const changed = groupBy(
      rows.filter((_, at) => !matches[at]),
      (row) => `${row.date}/${nameOf(row)}`,
    );
    rows.forEach((row, at) => {
      const match = matches[at];
      if (match) return this.update(match, row, isReExport);
      const document = `${row.date}/${nameOf(row)}`;
      const rivals: WorkItem[] = unmatched.get(document) ?? [];
      const left = changed.get(document) ?? [];
      const corrected = this.correctedBy(row, rivals, left.length, isReExport, lines);
      left.pop();
      if (!corrected) return;
      rivals.splice(rivals.indexOf(corrected), 1);
      this.update(corrected, row, true);
    });
    if (!isReExport) return;
    for (const item of [...unmatched.values()].flat().filter(isCovered))
      this.noteMissing(item, file, rows[0]);
  }

  /** The known row that `row` replaces. Where there is none, or the evidence does not say, it adds the row itself. */
  private correctedBy(
    row: Arrival,
    rivals: readonly WorkItem[],
    changed: number,
    isReExport: boolean,
    lines: Map<string, number>,
  ): WorkItem | undefined {
    const isSameSign = (item: WorkItem) =>
      item.amount < 0n === row.amount < 0n || item.amount * row.amount === 0n;
    const originals = rivals.filter(({ omission }) => omission === null);
    const likely = preferring(originals, isSameSign);
    const [first] = likely;
    if (!first) return void this.add(row, lines);
    if (isReExport || (isSameSign(first) && likely.length <= changed)) return first;

    const { account, currency, answers } = this.asking;
    const replaces = (item: WorkItem) => choiceOf('replaces', keyOf(item));
    const question: Question = {
      id: questionId('row', account, currency, row.fileId, String(row.line)),
      cause: isSameSign(first) ? 'unmatched_correction' : 'sign_turned',
      choices: [...likely.map(replaces), 'new', 'ignore'],
      candidates: [
        candidateOf(itemOf(row, '', '', 0, null), currency),
        ...likely.map((item) => candidateOf(item, currency, replaces(item))),
      ],
      detail: '',
    };
    const answer = answerTo(question, answers);
    const picked = likely.find((item) => replaces(item) === answer);
    if (picked) return picked;
    const item = this.add(row, lines);
    if (answer === 'ignore') this.ledger.put({ ...item, omission: 'ignored' });
    if (answer === undefined) this.ledger.put({ ...item, omission: 'in_question', questions: [question] });
    return undefined;
  }

  private add(row: Arrival, lines: Map<string, number>): WorkItem {
    const name = nameOf(row);
    // Most documents have one line, so `lines` is told only of those with more.
    const { date } = row;
    let line = (lines.size > 0 ? (lines.get(`${date}/${name}`) ?? 0) : 0) + 1;
    let id = `${name}#${line}`;
    let key = keyOf({ date, id });
    if (line === 1 && this.ledger.items.has(key)) key = keyOf({ date, id: (id = `${name}#${++line}`) });
    if (line > 1) lines.set(`${date}/${name}`, line);
    const item = itemOf(row, id, timeOf(row), this.ledger.state.rows++, null);
    this.ledger.put(item, key);
    this.added.push(item);
    return item;
  }

  /** `row` repeats or replaces `old`. A row that is there again is not missing, and a re-export settles what it lists. */
  private update(old: WorkItem, row: Arrival, isWhole: boolean): void {
    const { ledger } = this;
    if (isSameContent(old, row) && old.omission !== 'deleted') {
      ledger.countsOf(row.fileId).repeats++;
      const isSettled = old.omission === 'in_question' ? isWhole : old.questions.length > 0;
      if (isSettled) ledger.put({ ...old, omission: null, questions: NO_QUESTIONS });
      return;
    }
    ledger.countsOf(row.fileId).corrections++;
    ledger.countsOf(old.source.fileId).replaced++;
    const isNews = old.flaw === null && old.omission === null;
    const item = itemOf(row, old.id, old.time, old.sequence, isNews ? old.source : null);
    ledger.put(old.balance === 'brought_forward' ? { ...item, balance: old.balance } : item);
  }

  private noteMissing(item: WorkItem, file: Delivery, first: Arrival | undefined): void {
    const isReplacedBalance = isBalanceCheck(item) && file.overlap === 'replaces';
    if (!isLive(item) && item.omission !== 'in_question' && !isReplacedBalance) return;
    const { account, currency, answers } = this.asking;
    const question: Question = {
      id: questionId('missing', account, currency, keyOf(item), String(item.amount)),
      cause: 'missing_from_export',
      choices: ['void', 'keep'],
      candidates: [item, ...(first ? [itemOf(first, '', '', 0, null)] : [])].map((each) =>
        candidateOf(each, currency),
      ),
      detail: '',
    };
    const answer = file.overlap === 'replaces' ? 'void' : answerTo(question, answers);
    if (answer === 'void') this.ledger.put({ ...item, omission: 'deleted', questions: NO_QUESTIONS });
    if (answer === undefined && isLive(item)) this.ledger.put({ ...item, questions: [question] });
  }

  /** In the order of their first arrival. */
  private knownBetween(first: IsoDate, last: IsoDate): WorkItem[] {
    const { items } = this.ledger;
    const known: WorkItem[] = [];
    for (const item of this.itemsSince(first))
      if (item.feed === 'ledger' && item.date <= last) known.push(items.get(keyOf(item)) ?? item);
    for (const { date, id } of this.added.splice(0))
      if (!this.days.get(date)?.push(id)) this.days.set(date, [id]);
    for (const [date, ids] of this.days) {
      if (date < first || date > last) continue;
      for (const id of ids) known.push(...[items.get(keyOf({ date, id })) ?? []].flat());
    }
    return known.sort((a, b) => a.sequence - b.sequence);
  }
}

/** A row that a later export would be expected to have. */
const isLive = ({ omission, voided, flaw, balance }: WorkItem) =>
  omission === null && !voided && flaw === null && balance === null;

const isRepeatedBy = (item: WorkItem, row: Arrival) => isSameCash(item, row) && !row.voided;
