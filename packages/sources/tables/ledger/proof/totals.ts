import { type Amount, abs } from '../../../../domain/money/index.js';
import type { Figure } from '../sides.js';

/** What a total of some rows could be the total of. */
export interface Sums {
  rows: number;
  /** With debit as plus. */
  plus: Amount;
  minus: Amount;
  /** As written, all and on the debit side. */
  written: Amount;
  debits: Amount;
  /** Of the rows whose status says that they do not count. */
  doubtful: Amount;
}

export const noSums = (): Sums => ({ rows: 0, plus: 0n, minus: 0n, written: 0n, debits: 0n, doubtful: 0n });

export function addTo(sums: Sums, { ledger, written, side }: Figure, isDoubtful: boolean): void {
  sums.rows++;
  if (ledger > 0n) sums.plus += ledger;
  else sums.minus += ledger;
  sums.written += written;
  if (side === 'debit') sums.debits += written;
  if (isDoubtful) sums.doubtful += ledger;
}

export function combined(a: Sums, b: Sums, sign: 1 | -1 = 1): Sums {
  const by = BigInt(sign);
  return {
    rows: a.rows + sign * b.rows,
    plus: a.plus + by * b.plus,
    minus: a.minus + by * b.minus,
    written: a.written + by * b.written,
    debits: a.debits + by * b.debits,
    doubtful: a.doubtful + by * b.doubtful,
  };
}

export interface Part {
  readonly account: string | undefined;
  readonly currency: string | undefined;
  readonly sums: Sums;
}

/** By account, and then by currency. */
export function* subtotalsOf(parts: readonly Part[]): Iterable<Sums> {
  for (const by of ['account', 'currency'] as const) {
    const groups = new Map<string | undefined, Sums>();
    for (const part of parts) groups.set(part[by], combined(groups.get(part[by]) ?? noSums(), part.sums));
    yield* groups.values();
  }
}

/** Whether each figure is the sum of these rows, of one of their sides, or that with the opening balance. */
export function isTotalOf(figures: readonly Amount[], sums: Sums, opening: Amount): boolean {
  const { plus, minus, written, debits, doubtful } = sums;
  const candidates = [
    plus + minus,
    plus,
    minus,
    plus - minus,
    written,
    debits,
    written - debits,
    plus + minus - doubtful,
  ];
  return figures.every((figure) =>
    figure === 0n
      ? figures.length > 1 || candidates[0] === 0n || written === 0n
      : candidates.some((sum) =>
          [sum, sum + opening, sum - opening].some((each) => abs(each) === abs(figure)),
        ),
  );
}

export interface TotalRow {
  readonly line: number;
  readonly figures: readonly Amount[];
  readonly isLabelled: boolean;
}

/** How many earlier totals a later one may span, as a year's spans the months'. */
const SPANS = 400;

/** Checks each total against the rows that it could cover. */
export class Totals {
  readonly all = noSums();
  checked = 0;
  /** The sums at each earlier total or balance. */
  readonly #marks: Sums[] = [noSums()];
  readonly #open: (TotalRow & { readonly above: Sums })[] = [];
  readonly #ofOneRow: TotalRow[] = [];
  #hasBareSum = false;

  /** `groups` gives the sums so far of the ledgers, accounts and currencies that the row could mean. */
  see(row: TotalRow, groups: () => Iterable<Sums>, opening: Amount): void {
    const above = combined(this.all, this.#marks.at(-1) ?? noSums(), -1);
    const match = this.#match(row, groups, opening);
    if (!match) this.#open.push({ ...row, above });
    else if (!row.isLabelled && match.rows === 1) this.#ofOneRow.push(row);
    else this.#hasBareSum ||= !row.isLabelled;
    if (match) this.checked++;
    this.mark();
  }

  mark(): void {
    if (this.#marks.at(-1)?.rows === this.all.rows) return;
    if (this.#marks.push({ ...this.all }) > SPANS) this.#marks.splice(1, 1);
  }

  /**
   * The rows that are the total of nothing, once the file has ended: a total may also stand above its rows.
   * They have no `sum` in a file without movements.
   */
  unexplained(groups: () => Iterable<Sums>): (TotalRow & { readonly sum?: Amount })[] {
    const ends = [...this.#marks.slice(1), this.all];
    const stretches =
      this.#open.length === 0
        ? []
        : [this.all, ...groups(), ...ends.map((end, at) => combined(end, this.#marks[at] ?? end, -1))];
    const open = this.#open.filter(
      ({ figures, isLabelled }) =>
        !stretches.some((sums) =>
          isLabelled ? isTotalOf(figures, sums, 0n) : sums.rows > 1 && isBareSumOf(figures, sums),
        ),
    );
    this.checked += this.#open.length - open.length;
    // Without a label, the repeat of a single row could as well be a movement that lacks its date.
    return [
      ...open.map(({ above, ...row }) => {
        const { rows, plus, minus } = above.rows > 0 ? above : this.all;
        return rows > 0 ? { ...row, sum: plus + minus } : row;
      }),
      ...(this.#hasBareSum ? [] : this.#ofOneRow),
    ];
  }

  #match({ figures, isLabelled }: TotalRow, groups: () => Iterable<Sums>, opening: Amount): Sums | undefined {
    const fits = (sums: Sums) =>
      isLabelled ? isTotalOf(figures, sums, opening) : sums.rows > 0 && isBareSumOf(figures, sums);
    for (const mark of this.#marks.toReversed()) {
      const sums = combined(this.all, mark, -1);
      if (fits(sums)) return sums;
    }
    for (const sums of groups()) if (fits(sums)) return sums;
    return undefined;
  }
}

/** Without a label, only the plain sum of each column will do. */
function isBareSumOf(figures: readonly Amount[], { plus, minus, written, debits }: Sums): boolean {
  const [first, second] = figures;
  if (second === undefined) return first === written || first === plus + minus;
  return first === debits && second === written - debits;
}
