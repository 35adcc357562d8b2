/** The register alone, in memory, for little ledgers that can be checked by eye. */
import { EXCEPTIONS, codeOf, orderOf } from '../../packages/domain/fifo/index.js';
import { formatAmount, parseAmount } from '../../packages/domain/money/index.js';
import { Register, isAmendment, newRegisterState } from '../../packages/domain/movements/index.js';

const NOTHING = {
  description: null,
  baseAmount: null,
  voided: false,
  held: false,
  flaw: null,
  pershing: null,
};
const NO_TABLE = { time: null, position: null, balance: null, glDocument: null, isStatement: false };

/** `01-15 D3 -1200 voided=true`: a day of 2025, a document or `-`, an amount, and any other fields. */
function parse(text, line) {
  const [day, document, amount, ...rest] = text.trim().split(/\s+/);
  const fields = Object.fromEntries(
    rest.map((pair) => pair.split('=')).map(([key, value = true]) => [key, value]),
  );
  const common = { ...NOTHING, ...NO_TABLE, line, currency: fields.currency ?? 'EUR', date: `2025-${day}` };
  const baseAmount = fields.base ? parseAmount(fields.base) : null;
  return [
    { ...common, document: document === '-' ? null : document, amount: parseAmount(amount), baseAmount },
    fields,
  ];
}

const linesOf = (text) => text.trim().split('\n');

export function table(text, overlap = null) {
  const rows = linesOf(text).map((each, at) => {
    const [row, { void: voided = false, gl, balance = null }] = parse(each, at + 2);
    return {
      ...row,
      feed: 'ledger',
      identity: row.document ? null : `~${row.amount}`,
      voided,
      balance,
      glDocument: gl ? row.document : null,
    };
  });
  const dates = rows.map(({ date }) => date).sort();
  return { rows, firstDate: dates[0], lastDate: dates.at(-1), overlap };
}

/** A file of `feed` of that day. Each line starts with its kind: T, S or B, then X for a cancel or C for a correction. */
export function pershing(feed, day, text) {
  const rows = linesOf(text).map((each, at) => {
    const [kind] = each.trim().split(' ');
    const [row, fields] = parse(each.trim().slice(kind.length), at + 2);
    const { cusip = null, side = null, source = null, type = '1', traded, entered = day } = fields;
    const isTrade = feed !== 'ft90' && kind[0] !== 'B';
    const stamp = feed === 'gact' ? `2025-${day}T${String(at).padStart(6, '0')}` : `2025-${day}`;
    const processDate = `2025-${entered}`;
    const facts = {
      isTrade,
      isSettlement: kind[0] === 'S',
      isCancel: kind[1] === 'X',
      isCorrection: kind[1] === 'C',
      group: row.document ?? '',
      stamp,
      processDate,
      tradeDate: isTrade ? `2025-${traded ?? '01-13'}` : null,
      entryDate: row.date,
      cusip,
      buySell: side,
      sourceCode: source,
      accountType: feed === 'ft90' ? null : type,
      checksum: feed === 'gact' && fields.body ? Number(fields.body) : null,
    };
    const identity =
      feed === 'gact' ? stamp : [processDate, kind, row.document, cusip, side, source, type].join();
    return { ...row, feed, identity, pershing: facts };
  });
  return { rows, firstDate: null, lastDate: null, overlap: null };
}

function admit(files, answers) {
  const [states, pages, months] = [new Map(), new Map(), new Map()];
  const recordsOf = (reference, days) =>
    [...(pages.get(reference) ?? [])]
      .filter(([day]) => days?.includes(day) ?? true)
      .flatMap(([, page]) => page);
  const movementsOf = (number) => {
    const movements = new Map();
    for (const row of files[number].rows)
      movements.set(row.currency, [...(movements.get(row.currency) ?? []), { ...row, fileId: `${number}` }]);
    return movements;
  };
  const register = new Register({
    account: 'A',
    baseCurrency: 'USD',
    answers: (id) => answers.get(id),
    stateOf: (currency) => states.get(currency) ?? states.set(currency, newRegisterState()).get(currency),
    itemsSince: () => [],
    index: {
      recordsOf,
      isAmendedSince: (reference) => recordsOf(reference).some(isAmendment),
      put: (reference, day, records) => pages.set(reference, new Map(pages.get(reference)).set(day, records)),
      monthToDate: (month) => months.get(month),
      setMonthToDate: (month, dataDate, fileId) =>
        months.set(month, { dataDate, movements: () => movementsOf(Number(fileId)) }),
    },
  });
  files.forEach((file, order) => register.admit({ ...file, fileId: `${order}`, order }, movementsOf(order)));
  register.finish();
  return [...(register.ledgers.get('EUR')?.items.values() ?? [])].filter(Boolean).sort(orderOf('listed'));
}

/**
 * The EUR ledger after those files: its rows that count, in order, then its questions (`?`) and notices (`!`). Each of
 * `choices` answers the first question left, and may leave out a choice's suffix.
 */
export function ledgerAfter(files, ...choices) {
  const answers = new Map();
  const questionsIn = (items) => [
    ...new Map(items.flatMap(({ questions }) => questions).map((each) => [each.id, each])).values(),
  ];
  for (const choice of choices) {
    const [question] = questionsIn(admit(files, answers));
    answers.set(
      question.id,
      question.choices.find((each) => each.startsWith(choice)),
    );
  }
  const items = admit(files, answers);
  const counts = ({ omission, voided, flaw, balance }) =>
    !omission && !voided && !flaw && (!balance || balance === 'brought_forward');
  return [
    ...items
      .filter(counts)
      .map(({ date, document, amount }) => `${date.slice(5)} ${document ?? '-'} ${formatAmount(amount, 0)}`),
    ...questionsIn(items).map(({ cause }) => `${EXCEPTIONS[cause].blocking ? '?' : '!'} ${codeOf(cause)}`),
  ];
}
