import { columnsOf, keyOf } from '../../header.js';
import type { FileSettings } from '../../table.js';
import { Fault } from '../../values/fault.js';
import type { Cells, Column } from '../../values/reader.js';
import { STANDARD_NAMES, SYNONYMS, type StandardName } from './synonyms.js';

export type Candidates = Partial<Record<StandardName, Column[]>>;
export type LedgerColumns = Partial<Record<StandardName, Column>> &
  Record<'account' | 'currency' | 'date', Column>;

/** How surely a title means a column. Of several titles the surest wins. */
const Claim = { Mapped: 0, OwnName: 1, Synonym: 2, Vague: 3 } as const;
type Claim = (typeof Claim)[keyof typeof Claim];

const CLAIMS = new Map<string, readonly [StandardName, Claim]>();
for (const name of STANDARD_NAMES) {
  const [clear = '', vague] = SYNONYMS[name].split('|');
  for (const title of vague?.split(',') ?? []) CLAIMS.set(keyOf(title), [name, Claim.Vague]);
  for (const title of clear.split(',')) CLAIMS.set(keyOf(title), [name, Claim.Synonym]);
  // Beside `Foreign amount`, a plain `Amount` is often the base amount, so it may not simply win.
  CLAIMS.set(keyOf(name), [name, name === 'amount' ? Claim.Synonym : Claim.OwnName]);
}

const IN_BASE = { amount: 'base_amount', debit: 'base_debit', credit: 'base_credit' } as const;

/** For each of our columns, the file's columns with the best claim to be it. */
export function candidatesIn(header: Cells, settings: FileSettings): Candidates {
  const best: Partial<Record<StandardName, Claim>> = {};
  const candidates: Candidates = {};
  for (const column of columnsOf(header)) {
    for (const [name, claim] of column.key ? claimsOf(column, settings) : []) {
      if (claim < (best[name] ?? Infinity)) [best[name], candidates[name]] = [claim, []];
      if (claim === best[name]) candidates[name]?.push(column);
    }
  }
  // Between an amount and a debit and credit, only a mapping or a vague title decides.
  const rank = (claim = Infinity) => (claim === Claim.OwnName ? Claim.Synonym : claim);
  const sides = Math.min(rank(best.debit), rank(best.credit));
  if (sides < rank(best.amount)) delete candidates.amount;
  if (best.amount === Claim.Mapped && sides !== Claim.Mapped) {
    delete candidates.debit;
    delete candidates.credit;
  }
  return candidates;
}

function titleFor(name: StandardName, { columns }: FileSettings): string {
  const choice = columns?.[name];
  return typeof choice === 'string' ? choice : '';
}

function claimsOf({ key, title }: Column & { key: string }, settings: FileSettings) {
  const mapped = STANDARD_NAMES.filter((name) => keyOf(titleFor(name, settings)) === key);
  if (mapped.length > 0) return mapped.map((name) => [name, Claim.Mapped] as const);
  const claim = CLAIMS.get(key) ?? claimInBase(title, settings.baseCurrency);
  return claim ? [claim] : [];
}

/** `Amount (USD)`, `USD equivalent` or `Base amount USD`, where USD is the base currency. */
function claimInBase(title: string, base: string | undefined): readonly [StandardName, Claim] | undefined {
  const words = title.toUpperCase().split(/[^\p{L}\d]+/u);
  if (base === undefined || !words.includes(base)) return undefined;
  const rest = keyOf(words.filter((word) => word !== base && word !== 'IN').join(''));
  const name = rest === 'equivalent' ? 'amount' : CLAIMS.get(rest)?.[0];
  if (name === 'amount' || name === 'debit' || name === 'credit') return [IN_BASE[name], Claim.Synonym];
  return name?.startsWith('base_') ? [name, Claim.Synonym] : undefined;
}

export function missingColumns(found: Partial<Record<StandardName, unknown>>): string[] {
  const missing: string[] = (['account', 'currency', 'date'] as const).filter((name) => !found[name]);
  if (found.amount || (found.debit && found.credit)) return missing;
  return [...missing, found.debit ? 'credit' : found.credit ? 'debit' : 'amount (or debit and credit)'];
}

/** The columns as version 1 chose them, for the rows that it stored. */
export function ledgerColumns(header: Cells, settings: FileSettings): LedgerColumns {
  const candidates = candidatesIn(header, settings);
  const columns: Partial<Record<StandardName, Column>> = {};
  for (const name of STANDARD_NAMES) {
    const [first, second] = candidates[name] ?? [];
    if (first && second) {
      const both = `columns ${first.index + 1} ("${first.title}") and ${second.index + 1} ("${second.title}")`;
      throw new Fault(
        `${both} could both be the ${name}; rename one, or name the right one in tables.columns`,
      );
    }
    if (first) columns[name] = first;
  }
  const { account, currency, date } = columns;
  const missing = missingColumns(candidates);
  if (!account || !currency || !date || missing.length > 0) throw new Fault(describeMissing(missing));
  if (columns.amount && (columns.debit ?? columns.credit)) {
    throw new Fault('has an amount column and debit or credit columns; name those to use in tables.columns');
  }
  if (!columns.base_debit !== !columns.base_credit) {
    throw new Fault(describeMissing([columns.base_debit ? 'base_credit' : 'base_debit']));
  }
  return { ...columns, account, currency, date };
}

export function describeMissing(missing: readonly string[]): string {
  const flags = missing
    .filter((name) => name === 'account' || name === 'currency')
    .map((name) => `--as-${name}`);
  const otherwise = flags.length > 0 ? `, or else give ${flags.join(' and ')}` : '';
  return `the header has no column for ${missing.join(', ')}; if it goes by another title, say so in tables.columns or a source${otherwise}`;
}
