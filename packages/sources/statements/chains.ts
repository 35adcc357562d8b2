import { joinParts } from '../../domain/movements/index.js';
import { type Balance, type BookedEntry, type Statement, bookedEntries, sumOf } from './statement.js';

/** Statements of one account and currency, each of which opens with the balance that the one before closed with. */
export interface Chain {
  readonly account: string;
  readonly currency: string;
  readonly opening: StatedBalance | null;
  closing: StatedBalance | null;
  /** In the order in which they were booked. */
  readonly entries: BookedEntry[];
}

/** With the line of its statement. */
export type StatedBalance = Balance & { readonly line: number };

/** What makes two entries of one day the same, but for how many such came before. Free text changes its code page. */
export const identityOf = ({ amount, bankReference }: BookedEntry): string =>
  joinParts('stmt', String(amount), bankReference?.replace(/[^!-~]/g, '') ?? null);

/** Joins a file's statements into chains. `repeats` are the entries that an overlapping statement lists again. */
export function chainsOf(statements: readonly Statement[]): { chains: Chain[]; repeats: BookedEntry[] } {
  const ledgers = new Map<string, Statement[]>();
  for (const statement of statements) {
    const key = joinParts(statement.account, statement.currency);
    if (!ledgers.get(key)?.push(statement)) ledgers.set(key, [statement]);
  }
  const repeats: BookedEntry[] = [];
  return { chains: [...ledgers.values()].flatMap((ledger) => link(inOrder(ledger), repeats)), repeats };
}

/** The balances say more than the dates, which some banks fill in carelessly. */
function inOrder(statements: readonly Statement[]): readonly Statement[] {
  const links = (list: readonly Statement[]) => list.filter((each, at) => follows(each, list[at - 1])).length;
  const dateOf = ({ closing, opening, entries }: Statement) => (closing ?? opening ?? entries[0])?.date ?? '';
  const byDate = statements.toSorted((a, b) => dateOf(a).localeCompare(dateOf(b)));
  return [statements, statements.toReversed()].reduce(
    (best, list) => (links(list) > links(best) ? list : best),
    byDate,
  );
}

function follows({ opening }: Statement, before: { readonly closing: Balance | null } | undefined): boolean {
  return opening !== null && opening.amount === before?.closing?.amount;
}

/**
 * Files joined end to end can hold a statement twice, or two that overlap. An entry is a repeat if it was listed before
 * at the same running balance, and its statement either breaks the chain or has the name of an earlier one.
 */
function link(statements: readonly Statement[], repeats: BookedEntry[]): Chain[] {
  const chains: Chain[] = [];
  const [ids, listed] = [new Set<string | null>(), new Set<string>()];
  for (const statement of statements) {
    const { account, currency, line, id } = statement;
    const opening = openingOf(statement);
    const closing = statement.closing && { ...statement.closing, line };
    const entries = inBookingOrder(bookedEntries(statement));
    let chain = chains.at(-1);
    const mayRepeat = opening !== null && (opening.amount !== chain?.closing?.amount || ids.has(id));
    let balance = opening?.amount ?? 0n;
    const keys = entries.map((entry) => `${entry.date} ${identityOf(entry)} ${(balance += entry.amount)}`);
    const fresh = entries.filter((entry, at) => {
      const isRepeat = mayRepeat && listed.has(keys[at] ?? '');
      if (isRepeat) repeats.push(entry);
      return !isRepeat;
    });
    if (opening) for (const key of keys) listed.add(key);
    ids.add(id);

    const overlaps = fresh.length < entries.length;
    if (overlaps && fresh.length === 0) continue;
    if (!chain || !(overlaps || follows({ ...statement, opening }, chain)))
      chains.push(
        (chain = { account, currency, opening: opening && { ...opening, line }, closing, entries: [] }),
      );
    chain.closing = closing;
    for (const entry of fresh) chain.entries.push(entry);
  }
  return chains;
}

/** Many American banks state only the closing balance. Where the totals prove the entries complete, the opening one follows. */
function openingOf(statement: Statement): Balance | null {
  const { opening, closing, statedSum } = statement;
  if (opening || !closing || statedSum !== sumOf(statement)) return opening;
  return { amount: closing.amount - statedSum, date: null };
}

function inBookingOrder(entries: BookedEntry[]): BookedEntry[] {
  const moments = entries.map(({ date, time }) => `${date} ${time ?? ''}`);
  const isNewestFirst =
    moments[0] !== moments.at(-1) && moments.every((each, at) => each <= (moments[at - 1] ?? each));
  return isNewestFirst ? entries.reverse() : entries;
}
