import type { Client } from '../../packages/books/commands/index.js';
import type { LedgerSummaries, ReadModel } from '../../packages/books/queries/live/index.js';
import type { ReconcileOptions } from '../../packages/books/queries/reconcile.js';
import { UsageError } from '../../packages/domain/errors/index.js';
import type { RunRequest } from '../../packages/domain/journal/index.js';
import type { Amount } from '../../packages/domain/money/index.js';
import type { JdeSettings } from '../../packages/views/exports/index.js';
import type { Content } from '../../packages/views/report/index.js';

/** What the console takes from the config. */
export interface Settings {
  readonly gainsAccount?: string | undefined;
  readonly lossesAccount?: string | undefined;
  readonly unrealizedGainsAccount?: string | undefined;
  readonly unrealizedLossesAccount?: string | undefined;
  readonly closedThrough?: string | undefined;
  readonly cashAccounts?: RunRequest['cashAccounts'] | undefined;
  readonly jde?: JdeSettings | undefined;
  readonly reconcile?: ReconcileOptions | undefined;
  readonly dropDir?: string | undefined;
}

/** What every page is made from. */
export interface Site {
  readonly model: ReadModel;
  readonly summaries: LedgerSummaries;
  readonly client: Client;
  readonly settings: Settings;
  /** The base currency's code. */
  readonly base: string;
  /** An amount in it, as a page shows it. */
  readonly money: (amount: Amount) => Content;
}

/** What was asked for: the address, and the named parts of its path. */
export interface Visit {
  readonly url: URL;
  readonly params: Readonly<Partial<Record<string, string>>>;
}

export interface Page {
  readonly title: string;
  readonly section?: 'Overview' | 'Ledgers' | 'Files' | 'Exceptions' | 'Runs' | 'Reconciliation';
  /** It is written out later, when the books may have moved on, so it must hold no generator over them. */
  readonly body: Content;
  /** `live`: its `data-live` parts follow the log. `waiting`: it reloads once it can be shown. */
  readonly refresh?: 'live' | 'waiting';
  readonly status?: number;
}

export class NotFoundError extends UsageError {}
