import { createHash } from 'node:crypto';
import { gactMessage, ledgerCsv } from '../support/records.js';

const ACCOUNTS = ['7AB000001', '7AB000002', '7AB000003', '7AB000004', '7AB000005'];
/** Places, and about what a hundred minor units are worth in cents. */
const CURRENCIES = { EUR: [2, 110], JPY: [0, 65], KWD: [3, 33] };

const idOf = (content) => createHash('sha256').update(content).digest('hex').slice(0, 32);

function decimal(units, places) {
  const digits = String(Math.abs(units)).padStart(places + 1, '0');
  const size = places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
  return units < 0 ? `-${size}` : size;
}

/**
 * Makes up files and messages. Each has its `content` for the product, and for the auditor the `rows` or `rates`
 * that went into it. Few days and documents are used, so that late rows, repeats and corrections are common.
 */
export function inputsFrom({ between, pick, oneIn, some }) {
  const ledgers = some(2, 4, () => ({ account: pick(ACCOUNTS), currency: pick(Object.keys(CURRENCIES)) }));
  const day = () => `2025-01-${between(10, 21)}`;
  const [rows, trades] = [[], []];
  let serial = 0;

  function cash({ account, currency }) {
    const [places, worth] = CURRENCIES[currency];
    const units = pick([-1, 1]) * (oneIn(4) ? 1000 : between(100, 99_999));
    const cents = Math.round((units * worth * between(900, 1100)) / 100_000);
    return { account, currency, amount: decimal(units, places), base: decimal(cents, 2) };
  }

  function row() {
    const earlier = oneIn(4) && pick(rows);
    const fresh = {
      date: day(),
      document: `D${between(1, 6)}`,
      ...earlier,
      ...cash(earlier || pick(ledgers)),
    };
    const made = earlier && oneIn(2) ? earlier : { ...fresh, voided: oneIn(12), held: oneIn(12) };
    rows.push(oneIn(40) ? { ...made, base: null } : made);
    return rows.at(-1);
  }

  /** A new trade, or a correction or cancel whose header's time may be earlier or later than the trade's. */
  function trade() {
    const earlier = oneIn(3) && pick(trades);
    const time = `${between(10, 17)}${between(10, 59)}00`;
    const made = { date: day(), document: `T${++serial}`, ...earlier, ...cash(earlier || pick(ledgers)) };
    if (made.currency === 'KWD') made.amount = made.amount.slice(0, -1); // GACT has room for two places.
    const isCancel = Boolean(earlier) && oneIn(2);
    const content = gactMessage({
      date: made.date,
      reference: made.document,
      amount: made.amount,
      usd: made.base,
      at: `2025-01-22 ${time}`,
      sequenceNumber: serial,
      accountNumber: `${made.account}${pick([1, 2])}`,
      settlementCurrency: made.currency,
      cancelCode: isCancel ? '1' : null,
    });
    trades.push(made);
    return { content, row: { ...made, isCancel, time: `${time} ${1000 + serial}` } };
  }

  const file = (topic, content, facts) => ({
    id: idOf(content),
    topic,
    content,
    rows: [],
    rates: [],
    ...facts,
  });

  return {
    ledgers,
    day,
    ledgerFile() {
      const made = some(1, 10, row);
      if (oneIn(5)) made.sort((a, b) => b.date.localeCompare(a.date));
      const cells = made.map(({ date, document, amount, base, voided, held, ...ledger }) => {
        const more = { ...ledger, voided: voided ? 'V' : '', reference2: held ? 'H' : '' };
        return [date, document, amount, base ?? '', more];
      });
      return file('ledger.rows', ledgerCsv(cells), {
        rows: made.map((each, i) => ({ ...each, line: i + 2 })),
      });
    },
    badFile() {
      const { content } = this.ledgerFile();
      return file('ledger.rows', `${content}7AB000001,EUR,2025-02-30,D9,1.00,1.10,,\n`, { isBad: true });
    },
    messageFile() {
      const made = some(2, 4, trade);
      const lines = made.map(({ row }, i) => ({ ...row, line: i + 1 }));
      return file('pershing.gact', made.map(({ content }) => content).join(''), { rows: lines });
    },
    rateFile() {
      const rates = [...new Set(some(1, 4, day))].flatMap((date) =>
        Object.entries(CURRENCIES).map(([currency, [places, worth]]) => {
          return { date, currency, rate: decimal(worth * 10 ** places * between(900, 1100), 7) };
        }),
      );
      const lines = rates.map(({ date, currency, rate }) => `${date},${currency},${rate}\n`);
      return file(null, `date,currency,rate\n${lines.join('')}`, { rates });
    },
    message() {
      const { content, row } = trade();
      const message = { id: idOf(content.trimEnd()), isMessage: true, content, rows: [], rates: [] };
      if (!oneIn(10)) return { ...message, topic: 'pershing.gact', rows: [{ ...row, line: 1 }] };
      const cut = content.slice(0, 300);
      return { ...message, id: idOf(cut), topic: 'pershing.gact.dead', content: `${cut}\n`, isBad: true };
    },
  };
}
