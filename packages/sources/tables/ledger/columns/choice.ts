import type { FileSettings } from '../../table.js';
import type { Fault } from '../../values/fault.js';
import type { FeeRule } from '../reading.js';
import { type Claim, RANK, claimsOf } from './claims.js';
import type { ColumnName } from './more-titles.js';
import type { Sampled } from './sample.js';

export interface Use {
  /** Null if the column is passed over. */
  readonly as: ColumnName | null;
  readonly why: string;
  /** Whether the user should hear of it without asking. */
  readonly isNoteworthy: boolean;
}

/** What has been decided so far about the columns of one file, and why. */
export class ColumnChoice {
  readonly taken: Partial<Record<ColumnName, Sampled>> = {};
  readonly fees: Sampled[] = [];
  readonly statuses: Sampled[] = [];
  readonly uses = new Map<Sampled, Use>();
  /** Reasons to refuse the file, unless its balances prove the amounts. */
  readonly doubts: Fault[] = [];
  /** For rows that name none. */
  account: Told | undefined;
  currency: Told | undefined;
  /** If the columns themselves show what to do with the fee. */
  feeRule: { readonly value: FeeRule; readonly proof: string } | undefined;
  readonly #claims = new Map<Sampled, Claim[]>();

  constructor(
    readonly all: readonly Sampled[],
    readonly settings: FileSettings,
    /** Whether the standard titles and the mapping alone make a ledger of the header. */
    readonly isStandard: boolean,
  ) {
    for (const column of all) this.#claims.set(column, claimsOf(column.title, column.index, settings));
  }

  claims(column: Sampled): readonly Claim[] {
    return this.#claims.get(column) ?? [];
  }

  claim(column: Sampled, name: ColumnName): Claim | undefined {
    return this.claims(column).find((claim) => claim.name === name);
  }

  isMapped(name: ColumnName): boolean {
    const column = this.taken[name];
    return column !== undefined && this.claim(column, name)?.rank === RANK.mapped;
  }

  isSwitchedOff(name: ColumnName): boolean {
    return this.settings.columns?.[name] === false;
  }

  /** The columns about which nothing is decided yet. */
  get open(): Sampled[] {
    return this.all.filter((column) => !this.uses.has(column));
  }

  take(name: ColumnName, column: Sampled, why: string, isGuess: boolean): void {
    this.taken[name] ??= column;
    if (name === 'fee') this.fees.push(column);
    if (name === 'status') this.statuses.push(column);
    this.uses.set(column, { as: name, why, isNoteworthy: isGuess });
  }

  passOver(column: Sampled, why: string, isNoteworthy: boolean): void {
    const name = this.uses.get(column)?.as;
    if (name) Reflect.deleteProperty(this.taken, name);
    this.uses.set(column, { as: null, why, isNoteworthy });
  }

  /** A setting as the user would have to write it for this file. */
  setting(key: string): string {
    const { source } = this.settings;
    return source === undefined
      ? `"${key}" of a source in the config ("lotstream inspect" prints one)`
      : `sources.${source}.${key}`;
  }
}

export interface Told {
  readonly value: string;
  readonly by: 'file' | 'setting';
  readonly proof: string | null;
}
