// The valuation rules, as plainly as they can be written: everything is worked out afresh each time.
const ONE = 10n ** 8n;
const CENT = 10n ** 6n;

const dayOf = (date) => Date.parse(date) / 86_400_000;
const size = (amount) => (amount < 0n ? -amount : amount);

export function parse(text) {
  const [whole, fraction = ''] = text.split('.');
  return BigInt(whole + fraction.padEnd(8, '0'));
}

/** `amount × part / whole` in whole cents, half away from zero. */
function share(amount, part, whole) {
  const cents = (2n * size(amount) * part + whole * CENT) / (2n * whole * CENT);
  return (amount < 0n ? -cents : cents) * CENT;
}

/** The last rate of the week up to that day. A later file corrects an earlier one. */
function rateOn(inputs, currency, day) {
  const rates = inputs.flatMap((input) => input.rates).filter((rate) => rate.currency === currency);
  const recent = rates.filter(({ date }) => dayOf(date) <= day && dayOf(date) >= day - 7);
  const found = recent.sort((a, b) => a.date.localeCompare(b.date)).at(-1);
  return found && parse(found.rate);
}

/** Ledger rows, where a later one of the same identity takes the earlier one's place. */
function rowsOf(inputs, isOurs) {
  const byIdentity = new Map();
  for (const { rows } of inputs.filter(({ topic }) => topic === 'ledger.rows')) {
    const ours = rows.filter(isOurs);
    const onlyDescends = ours.every((row, i) => i === 0 || row.date <= ours[i - 1].date);
    const ordered = onlyDescends && ours[0]?.date !== ours.at(-1)?.date ? ours.toReversed() : ours;
    for (const row of ordered) byIdentity.set(`${row.date} ${row.document}`, { ...row, time: '' });
  }
  return [...byIdentity.values()];
}

/** Trades, where the latest message decides and the first gives the place. */
function tradesOf(inputs, isOurs) {
  const all = inputs
    .filter(({ topic }) => topic === 'pershing.gact')
    .flatMap(({ rows }) => rows.filter(isOurs));
  return [...new Set(all.map(({ document }) => document))].flatMap((document) => {
    const messages = all
      .filter((message) => message.document === document)
      .sort((a, b) => (a.time < b.time ? -1 : 1));
    const [live, last] = [messages.findLast(({ isCancel }) => !isCancel), messages.at(-1)];
    if (!live) return [];
    const trade = { ...live, time: messages[0].time, voided: last.isCancel };
    return last.isCancel ? [trade, { ...trade, time: last.time, isReversal: true }] : [trade];
  });
}

function workFile(inputs, { account, currency }, { includeVoided, excludeHeld }) {
  const isOurs = (row) => row.account === account && row.currency === currency;
  const place = ({ date, time }) => `${date} ${time}`;
  return [...rowsOf(inputs, isOurs), ...tradesOf(inputs, isOurs)]
    .filter(({ voided, held }) => !(voided && !includeVoided) && !(held && excludeHeld))
    .sort((a, b) => (place(a) < place(b) ? -1 : place(a) > place(b) ? 1 : 0))
    .map((row) => {
      const [day, sign] = [dayOf(row.date), row.isReversal ? -1n : 1n];
      const amount = sign * parse(row.amount);
      const rate = row.base === null && rateOn(inputs, currency, day);
      const base = row.base !== null ? sign * parse(row.base) : rate && share(amount, rate, ONE);
      return { day, document: row.document, amount, base };
    });
}

/**
 * One ledger at the end of day `through`, given the files and messages that count, in their order. A movement that a
 * start date has folded keeps the difference that was posted for it, which is taken from `published`.
 */
export function value(inputs, ledger, options, through, published) {
  const movements = workFile(inputs, ledger, options).filter(({ day }) => day <= through);
  const counted = movements.filter(({ base }) => base !== undefined);
  const sum = (items, field) => items.reduce((total, item) => total + item[field], 0n);
  const folded = counted.filter(({ day }) => day <= (options.startDate ?? -1));
  const differences = published.filter((each) =>
    folded.some(({ day, document }) => day === each.day && document === each.document),
  );
  const opening = {
    amount: sum(folded, 'amount'),
    base: sum(folded, 'base') + sum(differences, 'difference'),
  };
  const lots = opening.amount === 0n ? [] : [opening];

  for (const { day, document, ...left } of counted.slice(folded.length)) {
    let difference = 0n;
    while (left.amount !== 0n && lots.length > 0 && lots[0].amount < 0n !== left.amount < 0n) {
      const taken = size(left.amount) < size(lots[0].amount) ? size(left.amount) : size(lots[0].amount);
      for (const side of [lots[0], left]) {
        const slice = share(side.base, taken, size(side.amount));
        side.base -= slice;
        side.amount -= side.amount < 0n ? -taken : taken;
        difference -= slice;
      }
      if (lots[0].amount === 0n) lots.shift();
    }
    if (left.amount !== 0n) lots.push(left);
    differences.push({ day, document, difference });
  }

  const [balance, rate] = [sum(lots, 'amount'), rateOn(inputs, ledger.currency, through)];
  const unrealized = balance === 0n ? 0n : rate && share(balance, rate, ONE) - sum(lots, 'base');
  return { differences, unrealized, isBlocked: counted.length < movements.length };
}
