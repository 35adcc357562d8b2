import type { DateOrder, DecimalMark, Dialect, Settled, TableSettings } from '../table.js';
import { Fault, shown } from './fault.js';

/** A value that can be read two ways, in a file that has not yet shown which. */
export class Ambiguity extends Fault {
  constructor(
    readonly convention: Convention<string>,
    reason: string,
    column: string,
  ) {
    super(reason, column);
  }
}

/**
 * A choice that holds for a whole file, such as its decimal mark. Any value that can be read only one way
 * proves it. A setting serves for many files, so it counts only when a search of this one found no proof.
 */
export class Convention<T extends string> {
  settled: Settled<T> | null = null;
  /** Whether the whole file has been searched for proof. */
  searched = false;
  /** The value that proved it, with its column. */
  proof: string | null = null;

  constructor(
    private readonly subject: string,
    private readonly setting: T | undefined,
    stored?: Settled<T> | null,
  ) {
    if (stored === undefined) return;
    this.searched = true;
    if (stored?.by === 'file' || setting === undefined) this.settled = stored;
  }

  get proven(): T | undefined {
    return this.settled?.by === 'file' ? this.settled.value : undefined;
  }

  prove(value: T, cell: string, column: string): void {
    if (this.proven === undefined) {
      this.settled = { value, by: 'file' };
      this.proof = `${shown(cell)} (${column})`;
    } else if (this.proven !== value) {
      const reason = `${shown(cell)} and ${this.proof ?? 'another value'} differ in their ${this.subject}; a file must keep to one`;
      throw new Fault(reason, column);
    }
  }

  /** The choice, if it can be known by now. */
  known(): T | undefined {
    if (this.searched && this.setting !== undefined) this.settled ??= { value: this.setting, by: 'setting' };
    return this.settled?.value;
  }
}

export interface Conventions {
  readonly dateOrder: Convention<DateOrder>;
  readonly decimalMark: Convention<DecimalMark>;
  readonly f0911Units: Convention<'minor' | 'major'>;
}

export function conventionsOf(settings: TableSettings, stored?: Dialect): Conventions {
  return {
    dateOrder: new Convention('order of day and month', settings.dateOrder, stored?.dateOrder),
    decimalMark: new Convention('decimal mark', settings.decimalMark, stored?.decimalMark),
    f0911Units: new Convention('use of a decimal point', undefined, stored?.f0911Units),
  };
}
