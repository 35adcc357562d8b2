import { InputError } from '../../../domain/errors/index.js';
import { joinCells } from '../grid/cells.js';
import type { Grid, GridRow } from '../grid/grid.js';
import { type Header, fingerprint } from '../header.js';
import { isRemark, isTotal } from '../non-data-rows.js';
import { LookAhead, type RowReader, scan } from '../scan.js';
import { shapeCheck } from '../shape.js';
import type { FileSettings, LedgerRow } from '../table.js';
import { Ambiguity, type Conventions } from '../values/convention.js';
import { Fault, placed, refusalOf, shown } from '../values/fault.js';
import { type Cells, type Column, ValueReader, currencyOf } from '../values/reader.js';
import { timeOf } from '../values/times.js';
import { ColumnChoice } from './columns/choice.js';
import { chooseColumns, isStandard } from './columns/choose.js';
import { kindColumns } from './columns/other-words.js';
import { sampleColumns } from './columns/sample.js';
import { splitMark } from './figures.js';
import type { Findings } from './findings.js';
import { balanceLabelOf } from './labels.js';
import { MixedDates } from './mixed-dates.js';
import { PlainLayout } from './plain.js';
import { Captions } from './proof/captions.js';
import { Survey } from './proof/survey.js';
import { type Verdict, judge } from './proof/verdict.js';
import { PLAIN_READING, type Reading } from './reading.js';

/** How many rows are looked at to tell what the columns are. */
const SAMPLE_ROWS = 1000;

/**
 * Reads a ledger file that is no F0911 export. Signed amounts take one pass. Where there is something to prove, such
 * as sides, fees or balances, a survey of the whole file comes first.
 */
export class PlainFile {
  choice: ColumnChoice | undefined;
  reading: Reading = PLAIN_READING;
  #verdict: Verdict | undefined;
  #labelColumns: readonly Column[] = [];

  constructor(
    private readonly grid: Grid,
    private readonly header: Header,
    private readonly conventions: Conventions,
    private readonly settings: FileSettings,
    private readonly findings: Findings,
  ) {}

  /** `check` is given every row that is passed on, and may throw a Fault. */
  async *rows(check: (row: LedgerRow) => void): AsyncIterable<LedgerRow[]> {
    const { grid, header, conventions } = this;
    const choice = (this.choice = new ColumnChoice(
      sampleColumns(header.cells, await this.#sample()),
      this.settings,
      isStandard(header, this.settings),
    ));
    try {
      chooseColumns(choice, header);
    } catch (error) {
      throw placed(error, header.line > 0 ? { file: grid.name, line: header.line } : { file: grid.name });
    }
    this.reading = firstReading(choice);
    const { description, document } = choice.taken;
    this.#labelColumns = [
      description,
      document,
      ...choice.all.filter((column) => !choice.uses.get(column)?.as && column.distinct.some(balanceLabelOf)),
    ].flatMap((column) => column ?? []);
    if (needsSurvey(choice, header)) await this.#survey(choice, false);

    const layout = this.#layout();
    const above = header.above
      .filter(({ line }) => this.reading.balances[line])
      .map(({ line, cells }) => layout.read(cells, line, joinCells(cells)));
    if (above.length > 0) yield above;
    const dates = new MixedDates();
    yield* scan(grid, header, conventions, (values) => this.#reader(choice, values, check, dates));

    const mixed = dates.fault(grid.origin().kind === 'workbook', layout.columns.date.title);
    const faults = mixed ? [mixed] : (this.#verdict?.faults ?? []);
    if (faults.length > 0)
      throw refusalOf(faults.map(({ line, fault }) => fault.at({ file: grid.name, line })));
  }

  async #sample(): Promise<GridRow[]> {
    const sample: GridRow[] = [];
    const heading = fingerprint(this.header.cells);
    try {
      for await (const rows of this.grid.rows()) {
        for (const row of rows) {
          if (
            row.line <= this.header.line ||
            (row.cells[0] === this.header.cells[0] && fingerprint(row.cells) === heading)
          )
            continue;
          if (sample.push(row) === SAMPLE_ROWS) return sample;
        }
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error; // It is met again, in its turn among the faults.
    }
    return sample;
  }

  #layout(values = new ValueReader(this.conventions, () => this.grid.origin())): PlainLayout {
    return new PlainLayout(this.header.cells, this.reading, values);
  }

  async #survey(choice: ColumnChoice, isFixed: boolean): Promise<void> {
    const { grid, header, reading } = this;
    const layout = this.#layout();
    const width =
      grid.origin().kind === 'workbook' ? 0 : header.cells.findLastIndex((cell) => cell.trim()) + 1;
    const captions = new Captions(layout, width, this.#labelColumns);
    const survey = new Survey(
      layout,
      captions,
      kindColumns(choice),
      shapeCheck(grid, header.cells, layout.numberColumns, layout.fewestCells),
    );
    const repeats = new Set([header, ...header.above].map(({ cells }) => fingerprint(cells)));
    const pass = scan(grid, { ...header, above: [] }, this.conventions, () => ({
      date: layout.date,
      numbers: layout.numbers,
      isNonData: (cells) => isCaption(cells, layout),
      read(row) {
        const mayBeDated = /\d/.test(row.cells[layout.columns.date.index] ?? '') && row.cells.length >= width;
        if (mayBeDated || !repeats.has(fingerprint(row.cells))) survey.see(row);
        return null;
      },
    }));
    try {
      await pass[Symbol.asyncIterator]().next();
    } catch (error) {
      if (!(error instanceof InputError)) throw error; // As in the sample.
    }
    const above = isFixed ? [] : header.above.flatMap((row) => captions.balancesAbove(row));
    this.#verdict = judge(
      { survey, choice, reading, above, headerLine: header.line, isFixed },
      this.findings,
    );
    this.reading = this.#verdict.reading;
  }

  #reader(
    choice: ColumnChoice,
    values: ValueReader,
    check: (row: LedgerRow) => void,
    dates: MixedDates,
  ): RowReader<LedgerRow> {
    let layout = this.#layout(values);
    const checkShape = shapeCheck(this.grid, this.header.cells, layout.numberColumns, layout.fewestCells);
    const lookAhead = () =>
      new LookAhead(async () => {
        await this.#survey(choice, true);
        layout = this.#layout(values);
      });
    const read = (row: GridRow): LedgerRow => {
      const { cells, line } = row;
      const isStated = this.#verdict !== undefined && line in this.reading.balances;
      if (!isStated) checkShape(row);
      const result = layout.read(cells, line, row.raw ?? joinCells(cells));
      if (!this.#verdict)
        for (const { index } of this.#labelColumns) if (balanceLabelOf(cells[index] ?? '')) throw lookAhead();
      if (!isStated) checkBaseCurrency(cells, result, layout, this.settings.baseCurrency);
      if (!isStated) dates.see(cells[layout.columns.date.index] ?? '', result.date, line);
      check(result);
      if (result.leftOut) this.findings.leaveOut(result.leftOut, line);
      return result;
    };
    return {
      date: layout.date,
      numbers: layout.numbers,
      isNonData: (cells) => isCaption(cells, layout),
      read: (row) => {
        const cause = this.#verdict?.skipped.get(row.line);
        if (cause) this.findings.leaveOut(cause, row.line);
        if (cause !== undefined) return null;
        try {
          return read(row);
        } catch (error) {
          // It may be a total or a balance, which only the whole file can bear out.
          const mayBeCaption =
            error instanceof Fault && !(error instanceof Ambiguity) && !isRemark(row.cells);
          throw mayBeCaption && !this.#verdict ? lookAhead() : error;
        }
      },
    };
  }
}

/** A row whose figures prove no convention, and that may stand above the header. */
function isCaption(cells: Cells, layout: PlainLayout): boolean {
  return (
    isRemark(cells) ||
    (!/\d/.test(cells[layout.columns.date.index] ?? '') && isTotal(cells, layout.keyColumns))
  );
}

function firstReading(choice: ColumnChoice): Reading {
  const { taken, fees, statuses, settings } = choice;
  const marks = new Set(taken.amount?.distinct.map((value) => splitMark(value)?.[1]));
  const hasMinus = taken.amount?.amounts.some((amount) => amount !== null && amount < 0n);
  const hasOneMark = marks.size === 2 && marks.has(undefined) && !hasMinus && !taken.side;
  return {
    ...PLAIN_READING,
    columns: Object.fromEntries(Object.entries(taken).map(([name, { index }]) => [name, index])),
    fees: fees.map(({ index }) => index),
    statuses: statuses.map(({ index }) => index),
    account: choice.account?.value ?? null,
    currency: choice.currency?.value ?? null,
    unmarked: hasOneMark ? (marks.has('debit') ? 'credit' : 'debit') : null,
    rate: settings.rate ?? 'base-per-unit',
    moneyOut: settings.moneyOut ?? null,
    counted: settings.statuses ?? null,
  };
}

function needsSurvey({ taken, doubts, settings }: ColumnChoice, header: Header): boolean {
  const { amount, side, balance, fee, status, time, date } = taken;
  return (
    !amount ||
    Boolean(side ?? balance ?? fee ?? status ?? time ?? settings.signs) ||
    doubts.length > 0 ||
    amount.distinct.some(splitMark) ||
    date?.distinct.some((value) => timeOf(value, true)) === true ||
    header.above.some(({ cells }) => cells.some(balanceLabelOf))
  );
}

function checkBaseCurrency(
  cells: Cells,
  row: LedgerRow,
  { columns, values }: PlainLayout,
  ours: string | undefined,
): void {
  const column = columns.base_currency;
  if (!column || ours === undefined || (row.baseAmount === null && row.rate === null)) return;
  const named = values.text(cells, column);
  if (named === '' || currencyOf(named) === ours) return;
  const remedy =
    'set --base-currency, or switch the base amount off in a source, so that a rate file values the rows';
  throw new Fault(
    `the row is valued in ${shown(named)}, but our base currency is ${ours}; ${remedy}`,
    column.title,
  );
}
