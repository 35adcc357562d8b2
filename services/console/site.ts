import type { Actor, Client } from '../../packages/books/commands/index.js';
import type { LedgerSummaries, ReadModel, Reconciliations } from '../../packages/books/queries/live/index.js';
import type { ReconcileOptions } from '../../packages/books/queries/reconcile.js';
import { UsageError } from '../../packages/domain/errors/index.js';
import type { Amount } from '../../packages/domain/money/index.js';
import type { JdeSettings } from '../../packages/views/exports/index.js';
import type { Content } from '../../packages/views/report/index.js';
import type { Permission, User } from './access/roles.js';
import type { Form } from './forms.js';
import type { Poster } from './posting.js';
import type { Uploads } from './uploads.js';

/** What the console takes from the config. */
export interface Settings {
  readonly firm?: string | undefined;
  readonly gainsAccount?: string | undefined;
  readonly lossesAccount?: string | undefined;
  readonly unrealizedGainsAccount?: string | undefined;
  readonly unrealizedLossesAccount?: string | undefined;
  readonly closedThrough?: string | undefined;
  readonly jde?: JdeSettings | undefined;
  readonly reconcile?: ReconcileOptions | undefined;
  readonly dropDir?: string | undefined;
}

/** What every page is made from. */
export interface Site {
  readonly model: ReadModel;
  readonly summaries: LedgerSummaries;
  readonly reconciliations: Reconciliations;
  readonly client: Client;
  readonly poster: Poster;
  readonly uploads: Uploads;
  readonly settings: Settings;
  /** The base currency's code. */
  readonly base: string;
  /** An amount in it, as a page shows it. */
  readonly money: (amount: Amount) => Content;
}

/** What was asked for, and by whom. */
export interface Visit {
  readonly url: URL;
  /** The named parts of the path. */
  readonly params: Readonly<Partial<Record<string, string>>>;
  readonly user: User;
  /** What was posted, when a page is shown again with its faults. Otherwise empty. */
  readonly form: Form;
}

export const SECTIONS = {
  Close: '/',
  Overview: '/overview',
  Ledgers: '/ledgers',
  Files: '/files',
  Exceptions: '/exceptions',
  Reconciliation: '/reconciliation',
  Rates: '/rates',
  Runs: '/runs',
  Report: '/report',
  Audit: '/audit',
};

export interface Page {
  readonly title: string;
  readonly section?: keyof typeof SECTIONS;
  /** It is written out later, when the books may have moved on, so it must hold no generator over them. */
  readonly body: Content;
  /** `live`: its `data-live` parts follow the log. `waiting`: it reloads once it can be shown. */
  readonly refresh?: 'live' | 'waiting' | undefined;
  readonly status?: number;
}

/** Gives a page, or an address to go on to. */
export type View = (site: Site, visit: Visit) => Page | string | Promise<Page | string>;

/** Something that a form writes to the log. It is posted to its page's path with one more segment. */
export interface Action {
  readonly needs: Permission;
  /** Shown again if the form has faults, or the action is refused. */
  readonly page: View;
  /** What to say if no reason is given, where one is needed. */
  readonly askReason?: string;
  /** Gives a page, an address to go on to, or undefined after finding faults in the form. */
  perform(site: Site, visit: Visit, actor: Actor): Promise<Page | string | undefined>;
}

export class NotFoundError extends UsageError {}

/** For a role that the route lets through, but the state of the books does not. */
export class NotAllowedError extends UsageError {}
