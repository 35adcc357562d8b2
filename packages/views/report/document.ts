import type { ExceptionView, Reconciliation } from '../../books/queries/index.js';
import type { Money } from '../../domain/money/index.js';
import type { Table } from './tables/table.js';

/** What a report says, in the order in which it says it: a few pages to sign, and then the schedules. */
export interface Document {
  readonly title: string;
  /** Such as `proof run R1`. It names the report on every printed page. */
  readonly reference: string;
  readonly stamp: 'proof' | 'final' | 'open' | 'closed';
  readonly firm: string | null;
  readonly byline: string;
  /** What the reader must know before any figure. */
  readonly warnings: readonly string[];
  readonly outcome: string;
  /** The first is the figure that is signed for. */
  readonly headline: readonly (readonly [label: string, value: Money | number])[];
  readonly facts: readonly (readonly [label: string, value: string])[];
  readonly chart?: Chart | undefined;
  readonly summary: readonly Table[];
  readonly exceptions: readonly ExceptionView[];
  readonly reconciliation?: Reconciliation | undefined;
  readonly preparedBy: string | null;
  readonly approvedBy: string | null;
  /** Too long to be printed unless the reader asks for it. */
  readonly isLong: boolean;
  schedules(): Iterable<Table>;
  /** Flat tables, one kind of row a sheet, so that they can be filtered, summed and pivoted. */
  sheets(): Table[];
}

export interface Chart {
  readonly title: string;
  readonly bars: readonly { readonly label: string; readonly gain: Money; readonly loss: Money }[];
}

/** Past this many rows, nobody reads on in a terminal or on paper. */
export const READABLE = 2000;
