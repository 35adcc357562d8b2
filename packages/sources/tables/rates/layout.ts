import type { DecimalMark, RateTable } from '../table.js';
import type { Cells, Column } from '../values/reader.js';

export interface RateColumn extends Column {
  /** Fixed by the header of a published table; a plain file has columns for them. */
  readonly currency: string | Column;
  readonly units: number | Column;
  /** Set if the column is quoted the other way round than its table. */
  readonly inverse?: boolean;
  /** What its rates must lie between, where the header alone could be another table's. */
  readonly range?: readonly [least: string, most: string] | undefined;
}

export interface RateLayout {
  readonly table: RateTable['table'];
  readonly tableCurrency: string | null;
  readonly inverse: boolean;
  /** The mark that the publisher writes. Publishers set no thousands apart. */
  readonly mark?: DecimalMark;
  readonly date: Column;
  readonly rates: readonly RateColumn[];
  /** Throws a Fault for a row of a series that is not the daily rate. */
  readonly check?: (cells: Cells) => void;
}
