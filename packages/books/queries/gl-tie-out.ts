import Papa from 'papaparse';
import type { IsoDate } from '../../domain/calendar/index.js';
import { type Findings, type GlRow, type OurLine, tieOutToGl } from '../../domain/reconcile/index.js';
import { type Dialect, rereadRow } from '../../sources/tables/index.js';
import { type Entry, type FileEvent, LEDGER_ROWS, type LedgerRowEvent } from '../../streams/events/index.js';
import { type Pipeline, indexes, readFetches } from '../../streams/pipeline/index.js';
import { listRuns, postedEntries } from './runs.js';

export interface GlOptions {
  readonly account: string | null;
  /** Entries up to this day are looked for. Unset: up to each extract's last row. */
  readonly asOf: IsoDate | null;
  /** What the export gives its entries. */
  readonly documentType: string;
}

/** What F0911 keeps of an entry's explanation and remark. */
const cut = (text: string) => text.trim().slice(0, 30).trimEnd();

/** An extract should hold what was posted before it was taken in, on the accounts and days that it has rows for. */
class Extract {
  readonly accounts = new Set<string>();
  first = '9999';
  last = '';
  private readonly dialect: Dialect;
  private readonly reread;

  constructor(
    readonly file: FileEvent,
    /** Among the extracts: a later one's row takes the place of an earlier one's. */
    readonly order: number,
    { base }: Pipeline,
  ) {
    this.dialect = JSON.parse(file.dialect ?? '') as Dialect;
    this.reread = rereadRow(this.dialect, {
      baseCurrency: base.code,
      basePlaces: base.places,
      places: () => base.places,
    });
  }

  see({ account, date }: LedgerRowEvent): void {
    this.accounts.add(account);
    if (date < this.first) this.first = date;
    if (date > this.last) this.last = date;
  }

  /** What only the row's cells say. */
  detailsOf({ raw, line, date }: LedgerRowEvent) {
    const rowId = this.reread(raw, { file: this.file.name, line })?.rowId ?? '';
    const column = this.dialect.header.findIndex((title) => title.trim().toUpperCase() === 'GLEXR');
    const remark = column < 0 ? undefined : Papa.parse<string[]>(raw, { delimiter: ',' }).data[0]?.[column];
    return { key: `${date}/${rowId}`, type: rowId.split('/', 1)[0], remark: remark?.trim() ?? null };
  }
}

/** It reads every F0911 row and every posted entry, and so is left out of a run's report unless asked for. */
export async function tieOut(
  pipeline: Pipeline,
  files: readonly FileEvent[],
  options: GlOptions,
  findings: Findings,
): Promise<void> {
  const { account, asOf, documentType } = options;
  const taken = files.filter(
    ({ form, status, dialect }) => form === 'F0911' && status === 'accepted' && dialect !== null,
  );
  if (taken.length === 0) return;
  const extracts = new Map(taken.map((file, order) => [file.fileId, new Extract(file, order, pipeline)]));
  const rows = await baseRowsOf(pipeline, extracts);
  const postedAt = new Map(
    (await listRuns(pipeline)).map(({ request }) => [request.runId, request.requestedAt]),
  );

  const lines: OurLine[] = [];
  const [explanations, unseen] = [new Set<string>(), [] as string[]];
  const isWanted = (entry: Pick<Entry, 'account' | 'glDate'>) =>
    (account ?? entry.account) === entry.account && entry.glDate <= (asOf ?? entry.glDate);
  for await (const entries of postedEntries(pipeline)) {
    for (const entry of entries) {
      const { id: entryId, runId, glDate: date } = entry;
      const later = [...extracts.values()].filter(({ file }) => file.at >= (postedAt.get(runId) ?? ''));
      const covering = isWanted(entry)
        ? later.filter(({ first, last }) => first <= date && date <= (asOf ?? last))
        : [];
      const remark = cut(`${entry.account} ${entry.currency} ${entry.document ?? ''}`);
      const own = entry.lines.map(({ glAccount, debit, credit }) => {
        const isExpected = covering.some(({ accounts }) => accounts.has(glAccount));
        return {
          entryId,
          account: entry.account,
          glAccount,
          date,
          amount: debit - credit,
          remark,
          isExpected,
        };
      });
      lines.push(...own);
      explanations.add(cut(entry.description));
      if (later.length > 0 && isWanted(entry) && !own.some(({ isExpected }) => isExpected))
        unseen.push(entryId);
    }
  }

  if (rows.length === 0) {
    if (lines.some(({ isExpected }) => isExpected))
      findings.notice(
        `G/L: no F0911 extract has a row in ${pipeline.base.code}. Either they leave such rows out, or none of our entries has arrived.`,
      );
    return;
  }
  const theirs = rows.map(({ row, type, remark, source }): GlRow => {
    const isOurs = explanations.has(cut(row.description ?? ''))
      ? 'certain'
      : type === documentType.toUpperCase()
        ? 'likely'
        : 'no';
    const { account: glAccount, date, voided: isVoided } = row;
    return {
      glAccount,
      date,
      amount: row.baseAmount ?? row.amount,
      remark,
      document: row.document ?? '',
      source,
      isVoided,
      isOurs,
    };
  });
  const found = tieOutToGl(lines, theirs, pipeline.base);
  const breaks = found.breaks.filter((each) => isWanted({ account: each.account ?? '', glDate: each.date }));
  if (found.entries > 0 || breaks.length > 0) findings.addTieOut({ ...found, breaks });

  const unposted = theirs.filter(
    ({ isOurs, isVoided }, index) => isOurs !== 'no' && !isVoided && !rows[index]?.row.posted,
  );
  if (unposted[0])
    findings.notice(
      `G/L: rows of our kind that are there but not yet posted count as present: ${some(unposted.map(({ source }) => source))}.`,
    );
  if (unseen.length > 0)
    findings.notice(
      `G/L: no extract covers the account and day of these entries: ${some(unseen)}. An as-of date looks past an extract's last row.`,
    );
}

const some = (names: readonly string[]) =>
  names.slice(0, 5).join(', ') + (names.length > 5 ? ` and ${names.length - 5} more` : '');

/** The rows in the base currency, each as the latest extract that has it shows it. */
async function baseRowsOf({ log, base }: Pipeline, extracts: ReadonlyMap<string, Extract>) {
  const found = new Map<
    string,
    ReturnType<Extract['detailsOf']> & { row: LedgerRowEvent; order: number; source: string }
  >();
  for (const partition of indexes(await log.partitions(LEDGER_ROWS.name))) {
    for await (const { deliveries } of readFetches(log, LEDGER_ROWS, partition)) {
      for (const { event: row } of deliveries) {
        const extract = extracts.get(row.fileId);
        extract?.see(row);
        if (!extract || row.currency !== base.code) continue;
        const { order, file } = extract;
        const details = extract.detailsOf(row);
        if (order >= (found.get(details.key)?.order ?? 0))
          found.set(details.key, { ...details, row, order, source: `${file.name} line ${row.line}` });
      }
    }
  }
  return [...found.values()];
}
