import type { Amount } from '../money/index.js';
import type { Outstanding } from './due.js';

/** The G/L accounts of a ledger's entries. Gains and losses are empty only in a proof that was given none. */
export interface Accounts {
  readonly cash: string;
  readonly gains: string;
  readonly losses: string;
}

/** The part of an entry that goes to one set of accounts. */
export interface Portion extends Outstanding {
  readonly accounts: Accounts;
}

export const isSameAccounts = (a: Accounts, b: Accounts): boolean =>
  a.cash === b.cash && a.gains === b.gains && a.losses === b.losses;

/**
 * Where an amount that is due goes, given what was posted for the same thing before, oldest first. What adds goes to
 * today's accounts. What takes back goes to the accounts on which it was posted, the latest posting first.
 */
export function apportion(due: Outstanding, today: Accounts, posted: readonly Portion[]): Portion[] {
  if (posted.length === 0) return [{ gain: due.gain, loss: due.loss, accounts: today }];
  return (['gain', 'loss'] as const).flatMap((side) => {
    const standing: Layer[] = [];
    for (const portion of posted) post(standing, portion[side], portion.accounts);
    const layers = post(standing, due[side], today);
    return layers.map(({ amount, accounts }) => ({ gain: 0n, loss: 0n, [side]: amount, accounts }));
  });
}

interface Layer {
  amount: Amount;
  readonly accounts: Accounts;
}

/** Adds to or takes from what stands on the accounts, and returns how it did. */
function post(standing: Layer[], amount: Amount, accounts: Accounts): Layer[] {
  if (amount > 0n) standing.push({ amount, accounts });
  const parts: Layer[] = [];
  let left = amount;
  for (let top = standing.at(-1); top && left < 0n; top = standing.at(-1)) {
    const taken = top.amount < -left ? top.amount : -left;
    parts.push({ amount: -taken, accounts: top.accounts });
    left += taken;
    if ((top.amount -= taken) === 0n) standing.pop();
  }
  return left === 0n ? parts : [...parts, { amount: left, accounts }];
}
