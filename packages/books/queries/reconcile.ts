import { type IsoDate, addDays, localDate } from '../../domain/calendar/index.js';
import { UsageError } from '../../domain/errors/index.js';
import type { FoundRate } from '../../domain/rates/index.js';
import {
  DEFAULT_TOLERANCE,
  type DatedFile,
  type FeedSettings,
  Findings,
  type Holding,
  LotTotals,
  Moneyline,
  type OurSide,
  TOLERANCE,
  findMissingFiles,
  inOrder,
  latestOf,
  moneylineFiles,
} from '../../domain/reconcile/index.js';
import { type Form, isForm } from '../../sources/pershing/layouts.js';
import type { FileEvent } from '../../streams/events/index.js';
import { pershingTopic } from '../../streams/events/pershing.js';
import type { Pipeline } from '../../streams/pipeline/index.js';
import { type Books, isBlocked } from '../valuation/index.js';
import { readControls } from './controls.js';
import { listFiles } from './files.js';
import type { Reconciliation } from './model.js';
import { type Add, readRecords } from './records.js';

export interface ReconcileOptions extends FeedSettings {
  /** US dollars, such as `0.01`, or a share of Pershing's figure, such as `0.5%`. */
  readonly tolerance?: string | undefined;
  readonly account?: string | null | undefined;
  /** Files of later days are left out. Unset: the newest files. */
  readonly asOf?: IsoDate | null | undefined;
  /** The date that GACT's movements are booked on, unless the log says. */
  readonly basis?: 'settlement' | 'trade' | undefined;
  readonly ignoredAccounts?: readonly string[] | undefined;
  /** Also tie the posted entries out to the F0911 extracts. */
  readonly gl?: boolean | undefined;
  /** The config's `jde.documentType`. */
  readonly documentType?: string | undefined;
}

/** Our figures against Pershing's and the G/L's. It writes nothing. */
export async function reconcile(
  pipeline: Pipeline,
  books: readonly Books[],
  options: ReconcileOptions = {},
): Promise<Reconciliation> {
  const { tolerance = DEFAULT_TOLERANCE, account = null, asOf = null } = options;
  if (!TOLERANCE.test(tolerance))
    throw new UsageError('A tolerance is an amount such as 0.01, or a percentage such as 0.5%.');
  const findings = new Findings(tolerance);
  const all = [...(await listFiles(pipeline)).values()];
  const files = datedFiles(all).filter(({ dataDate }) => asOf === null || dataDate <= asOf);
  const filesOf = (form: Form) => files.filter((file) => file.form === form);
  const ignored = new Set(options.ignoredAccounts);
  const isWanted = (name: string | null) => (account === null ? !ignored.has(name ?? '') : name === account);

  async function read<F extends 'GMON' | 'FT60'>(form: F, wanted: readonly DatedFile[], add: Add<F>) {
    const isWhole = await readRecords(pipeline, form, wanted, add);
    if (!isWhole)
      findings.notice(`${form}: ${pershingTopic(form).name} no longer holds all of its latest records.`);
    return isWhole;
  }

  const balances = moneylineFiles(filesOf('GMON'), findings);
  const date = balances.at(-1)?.dataDate;
  if (date !== undefined) {
    const inLog = (await readControls(pipeline)).settings.get('gact.date') as ReconcileOptions['basis'];
    const basis = inLog ?? options.basis ?? 'settlement';
    const moneyline = new Moneyline(balances, basis);
    const isWhole = await read('GMON', balances, (file, record) => {
      if (record.fields && isWanted(record.fields.accountNumber)) moneyline.add(file, record);
    });
    if (isWhole) moneyline.compare(ourSide(pipeline, books, date, account, isWanted), date, findings);
  }

  const lots = latestOf(filesOf('FT60'), findings);
  if (lots) {
    const totals = new LotTotals(lots);
    const isWhole = await read('FT60', [lots], (_, record) => {
      if (record.fields && isWanted(record.fields.accountNumber)) totals.add(record);
    });
    if (isWhole) totals.compare(findings);
  }

  // A day's files come after its close, so today's are not yet due.
  const yesterday = addDays(localDate(pipeline.now()), -1);
  const newest = files.at(-1)?.dataDate;
  const horizon = asOf ?? newest ?? yesterday;
  const until = horizon < yesterday ? horizon : yesterday;
  findMissingFiles(files, until, options, findings);
  if (newest !== undefined && until !== asOf) {
    const why =
      until === yesterday
        ? 'later ones are not yet due'
        : "the newest file's day; an as-of date looks further";
    findings.notice(`Missing files were looked for up to ${until}: ${why}.`);
  }
  if (options.gl) {
    const { documentType = 'JX' } = options;
    await (await import('./gl-tie-out.js')).tieOut(pipeline, all, { account, asOf, documentType }, findings);
  }
  return findings.reconciliation;
}

function datedFiles(files: readonly FileEvent[]): DatedFile[] {
  return inOrder(
    files.flatMap(({ fileId, name, status, form, isIntraday, dataDate, delivery, records }) =>
      status === 'accepted' && form !== null && isForm(form) && !isIntraday && dataDate !== null
        ? [{ fileId, name, form, dataDate, isUpdate: delivery === 'update', records }]
        : [],
    ),
  );
}

function ourSide(
  { base }: Pipeline,
  partitions: readonly Books[],
  date: IsoDate,
  account: string | null,
  isWanted: (account: string) => boolean,
): OurSide {
  const holdings = new Map<string, Holding[]>();
  for (const books of partitions) {
    for (const ledger of books.ledgers({ account, currency: null })) {
      if (!isWanted(ledger.account) || ledger.asOf(date).state.rows.length === 0) continue;
      const { currency, state } = ledger;
      const places = books.placesOf(currency) ?? 2;
      const holding = {
        currency,
        places,
        balance: state.totals.balance,
        isBlocked: isBlocked(books, ledger),
      };
      holdings.set(ledger.account, [...(holdings.get(ledger.account) ?? []), holding]);
    }
  }
  const rates = new Map<string, FoundRate | undefined>();
  function dollarRate(currency: string, day: IsoDate) {
    // Every partition has all the rates.
    if (!rates.has(currency + day))
      rates.set(currency + day, partitions[0]?.rates.closingRate(currency, day, 'USD'));
    return rates.get(currency + day);
  }
  return { baseCurrency: base.code, holdings, dollarRate };
}
