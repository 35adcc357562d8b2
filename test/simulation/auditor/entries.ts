import assert from 'node:assert/strict';
import { sides } from './tally.js';

const sum = (items, field) => items.reduce((total, item) => total + item[field], 0n);
const isNothing = (items) => sum(items, 'gain') === 0n && sum(items, 'loss') === 0n;

/** Debits less credits, by role and G/L account, without those that come to nothing. */
export function balancesOf(lines) {
  const balances = {};
  for (const { role, glAccount, debit, credit } of lines)
    balances[`${role} ${glAccount}`] = (balances[`${role} ${glAccount}`] ?? 0n) + debit - credit;
  return Object.fromEntries(Object.entries(balances).filter(([, balance]) => balance !== 0n));
}

export function describe({
  kind,
  account,
  currency,
  date,
  document,
  glDate,
  lines,
  isPriorPeriod,
  reverses,
}) {
  assert.equal(sum(lines, 'debit'), sum(lines, 'credit'), 'an entry is out of balance');
  const amounts = Object.entries(balancesOf(lines))
    .map((pair) => pair.join(' '))
    .sort();
  const marks = `${isPriorPeriod ? ' prior' : ''}${reverses ? ` reverses ${reverses}` : ''}`;
  return `${kind} ${account} ${currency} ${date} ${document} on ${glDate}${marks}: ${amounts.join(', ')}`;
}

const turned = (lines) => lines.map((line) => ({ ...line, debit: line.credit, credit: line.debit }));

/** An item's `earlier` ones are what stands posted for the same thing. What it takes back comes off the latest. */
function linesOf(item) {
  return Object.entries({ gain: 'gains', loss: 'losses' }).flatMap(([side, role]) => {
    const standing = [];
    let moved;
    for (const { accounts, [side]: amount } of [...item.earlier, item]) {
      moved = [];
      let left = amount;
      for (const layer of standing.toReversed()) {
        const taken = left >= 0n ? 0n : layer.amount < -left ? layer.amount : -left;
        [layer.amount, left] = [layer.amount - taken, left + taken];
        moved.push([layer.accounts, -taken]);
      }
      moved.push([accounts, left]);
      if (left > 0n) standing.push({ accounts, amount: left });
    }
    return moved.flatMap(([accounts, amount]) => {
      const { gain: debit, loss: credit } = sides(side === 'gain' ? amount : -amount);
      return [
        { role: 'cash', glAccount: accounts.cash, debit, credit },
        { role, glAccount: accounts[role], debit: credit, credit: debit },
      ];
    });
  });
}

export const firstOpenDay = ({ request, closedThrough }) =>
  Math.max(request.closedThrough ?? 0, closedThrough) + 1;

/** The entries for what one ledger has due in a run. */
export function entriesFor(items, run) {
  const { kind, summarize, glDate, runDate } = run.request;
  const isPrior = ({ day }) => day <= run.closedThrough;
  const isSummary = summarize && kind === 'realized';
  const groups = isSummary
    ? [items.filter(isPrior), items.filter((item) => !isPrior(item))]
    : items.map((item) => [item]);
  if (groups.every(isNothing)) return [];
  return groups.flatMap((group) => {
    const lines = group.flatMap(linesOf);
    if (Object.keys(balancesOf(lines)).length === 0) return [];
    const [{ account, currency, day, document }] = group;
    const about = isSummary ? { date: null, document: null } : { date: day, document };
    const entry = { kind, account, currency, ...about, lines, isPriorPeriod: isPrior(group[0]) };
    entry.glDate = Math.max(glDate ?? entry.date ?? runDate, firstOpenDay(run));
    return kind === 'realized'
      ? [entry]
      : [entry, { ...entry, kind: 'reversal', glDate: entry.glDate + 1, lines: turned(lines) }];
  });
}

export const reversalOf = (entry, run) => ({
  ...entry,
  glDate: Math.max(entry.glDate, firstOpenDay(run)),
  lines: turned(entry.lines),
  isPriorPeriod: entry.isPriorPeriod || entry.glDate <= run.closedThrough,
  reverses: entry.id,
});
