import { placesOf } from '../../../../domain/money/index.js';
import { keyOf } from '../../header.js';
import type { FileSettings } from '../../table.js';
import { type Cells, currencyOf } from '../../values/reader.js';
import { keysOf } from '../words.js';
import { COLUMN_NAMES, type ColumnName, MONEY_IN, MONEY_OUT, MORE_TITLES } from './more-titles.js';
import { SYNONYMS } from './synonyms.js';

/** How surely a title means a column, the surest first. */
export const RANK = { mapped: 0, ownName: 1, synonym: 2, further: 3, vague: 4, furtherVague: 5 } as const;
export type Rank = (typeof RANK)[keyof typeof RANK];

export interface Claim {
  readonly name: ColumnName;
  readonly rank: Rank;
  /** Its place in the lists of titles. */
  readonly place: number;
  /** The currency that the title names, as `Amount (EUR)` does. */
  readonly currency?: string;
}

export const isFurther = ({ rank }: Claim) => rank === RANK.further || rank === RANK.furtherVague;

let claimsByKey: Map<string, Claim[]> | undefined;

function allClaims(): Map<string, Claim[]> {
  const claims = new Map<string, Claim[]>();
  const add = (name: ColumnName, list: string, clear: Rank, vague: Rank) =>
    list.split('|').forEach((titles, part) => {
      for (const key of keysOf(titles)) {
        const known = claims.get(key) ?? [];
        if (key === '' || known.some((claim) => claim.name === name)) continue;
        claims.set(key, [...known, { name, rank: part === 0 ? clear : vague, place: claims.size }]);
      }
    });
  for (const [name, list] of Object.entries(SYNONYMS) as [ColumnName, string][]) {
    // Beside `Foreign amount`, a plain `Amount` is often the base amount, so it may not simply win.
    add(name, name, name === 'amount' ? RANK.synonym : RANK.ownName, RANK.vague);
    add(name, list, RANK.synonym, RANK.vague);
  }
  for (const name of COLUMN_NAMES) add(name, `${name},${MORE_TITLES[name]}`, RANK.further, RANK.furtherVague);
  add('debit', MONEY_IN, RANK.further, RANK.further);
  add('credit', MONEY_OUT, RANK.further, RANK.further);
  return claims;
}

const IN_BASE: Partial<Record<ColumnName, ColumnName>> = {
  amount: 'base_amount',
  debit: 'base_debit',
  credit: 'base_credit',
  base_amount: 'base_amount',
  base_debit: 'base_debit',
  base_credit: 'base_credit',
};
const IN_ANY_CURRENCY: readonly ColumnName[] = ['amount', 'debit', 'credit', 'balance', 'fee'];

/** What a column could be, by the settings or else by its title. */
export function claimsOf(title: string, index: number, settings: FileSettings): Claim[] {
  const key = keyOf(title);
  const names = (choice: unknown) =>
    choice === index + 1 || (typeof choice === 'string' && key !== '' && keyOf(choice) === key);
  const mapped = COLUMN_NAMES.filter((name) => names(settings.columns?.[name]));
  if (mapped.length > 0) return mapped.map((name) => ({ name, rank: RANK.mapped, place: 0 }));
  if (settings.ignore?.some(names)) return [];
  return claimsOfTitle(title, settings.baseCurrency).filter(({ name }) => settings.columns?.[name] !== false);
}

export function claimsOfTitle(title: string, base?: string): Claim[] {
  claimsByKey ??= allClaims();
  const exact = claimsByKey.get(keyOf(title));
  if (exact) return exact;
  const { rest, currency } = withoutCurrency(title, base);
  if (currency === undefined) return claimsOfDate(title);
  const claims = claimsByKey.get(rest === 'equivalent' && currency === base ? 'amount' : rest) ?? [];
  return claims.flatMap((claim): Claim[] => {
    const inBase = IN_BASE[claim.name];
    if (currency === base)
      return inBase ? [{ ...claim, name: inBase, rank: isFurther(claim) ? RANK.further : RANK.synonym }] : [];
    return IN_ANY_CURRENCY.includes(claim.name) ? [{ ...asFurther(claim), currency }] : [];
  });
}

/** `Date (UTC)` or `Posting date (dd/mm/yyyy)`. */
function claimsOfDate(title: string): Claim[] {
  const claims = claimsByKey?.get(keyOf(title.replace(/\([^()]*\)\s*$|\b(?:UTC|GMT)\s*$/i, ''))) ?? [];
  return claims.filter(({ name }) => name === 'date' || name === 'time').map(asFurther);
}

const asFurther = (claim: Claim): Claim => ({
  ...claim,
  rank: claim.rank >= RANK.vague ? RANK.furtherVague : RANK.further,
});

/** `Betrag (EUR)`, `Amount in GBP` or `Debit €` as the key of the rest, and the currency. */
export function withoutCurrency(
  title: string,
  base?: string,
): { rest: string; currency: string | undefined } {
  const words = title
    .replace(/\p{Sc}/gu, ' $& ')
    .split(/[^\p{L}\d\p{Sc}]+/u)
    .filter(Boolean);
  const codeOf = (word: string) => (/^euros?$/i.test(word) ? 'EUR' : currencyOf(word));
  // In lower case, `all`, `try` and `top` are words.
  const isCode = (word: string) =>
    codeOf(word) === (base ?? '') ||
    (placesOf(codeOf(word) ?? '') !== undefined && !/^(?:all|try|top|pen|cup)$/i.test(word));
  const at = words.findLastIndex(isCode);
  const isJoint = (word: string, index: number) =>
    /^(?:in|en|w)$/i.test(word) &&
    index === at - 1 &&
    !/^(?:money|paid|cash|funds)$/i.test(words[index - 1] ?? 'cash');
  const rest = words.filter((word, index) => index !== at && !isJoint(word, index));
  return { rest: keyOf(rest.join('')), currency: at < 0 ? undefined : codeOf(words[at] ?? '') };
}

/** The names that some title of the header could stand for. */
export function namesClaimedIn(header: Cells, settings: FileSettings): Set<ColumnName> {
  return new Set(
    header.flatMap((title, index) =>
      title.length > 100 ? [] : claimsOf(title, index, settings).map(({ name }) => name),
    ),
  );
}

const [IN_KEYS, OUT_KEYS] = [keysOf(MONEY_IN), keysOf(MONEY_OUT)];

/** Whether two titles say which way the money went, as `Paid in` and `Paid out` do. */
export function areDirections(debit: string, credit: string): boolean {
  return IN_KEYS.has(withoutCurrency(debit).rest) && OUT_KEYS.has(withoutCurrency(credit).rest);
}
