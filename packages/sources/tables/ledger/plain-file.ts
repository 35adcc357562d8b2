import { joinCells } from '../grid/cells.js';
import type { Grid, GridRow } from '../grid/grid.js';
import type { Header } from '../header.js';
import { isRemark } from '../non-data-rows.js';
import { LookAhead, type RowReader, scan } from '../scan.js';
import { shapeCheck } from '../shape.js';
import type { FileSettings, LedgerRow } from '../table.js';
import { Ambiguity, type Conventions } from '../values/convention.js';
import { Fault, placed, refusalOf, shown } from '../values/fault.js';
import { type Cells, type Column, ValueReader, currencyOf } from '../values/reader.js';
import { ColumnChoice } from './columns/choice.js';
import { chooseColumns, isStandard } from './columns/choose.js';
import { kindColumns } from './columns/other-words.js';
import { firstRows, sampleColumns } from './columns/sample.js';
import type { Findings } from './findings.js';
import { firstReading, labelColumns, needsSurvey } from './first-reading.js';
import { balanceLabelOf } from './labels.js';
import { MixedDates } from './mixed-dates.js';
import { PlainLayout } from './plain.js';
import { isCaption, surveyOf } from './proof/pass.js';
import { type Verdict, judge } from './proof/verdict.js';
import { PLAIN_READING, type Reading } from './reading.js';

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
      sampleColumns(header.cells, await firstRows(grid, header)),
      this.settings,
      isStandard(header, this.settings),
    ));
    try {
      chooseColumns(choice, header);
    } catch (error) {
      throw placed(error, header.line > 0 ? { file: grid.name, line: header.line } : { file: grid.name });
    }
    this.reading = firstReading(choice);
    this.#labelColumns = labelColumns(choice);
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

  #layout(values = new ValueReader(this.conventions, () => this.grid.origin())): PlainLayout {
    return new PlainLayout(this.header.cells, this.reading, values);
  }

  async #survey(choice: ColumnChoice, isFixed: boolean): Promise<void> {
    const { grid, header, reading } = this;
    const { survey, above } = await surveyOf(
      grid,
      header,
      this.#layout(),
      this.#labelColumns,
      kindColumns(choice),
    );
    this.#verdict = judge(
      { survey, choice, reading, above: isFixed ? [] : above, headerLine: header.line, isFixed },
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
