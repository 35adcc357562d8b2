import { type Amount, abs, formatAmount, parseAmount } from '../money/index.js';
import type { BreakView, Reconciliation } from './result.js';
import { DEFAULT_TOLERANCE } from './tolerance.js';

const HUNDRED = parseAmount('100');

export interface Figure {
  readonly value: Amount;
  readonly source: string;
}

export interface Comparison extends Pick<BreakView, 'check' | 'date' | 'account' | 'subject'> {
  readonly ours: Figure;
  readonly theirs: Figure;
  /** A `valuation` depends on whose rates are used, a `sum` of money only on rounding, a `quantity` on nothing. */
  readonly kind: 'valuation' | 'sum' | 'quantity';
}

/** Gathers what the checks find. */
export class Findings {
  private checked = 0;
  private readonly breaks: BreakView[] = [];
  private readonly notices: string[] = [];
  private gl: Reconciliation['gl'];
  private readonly dollars: Amount;
  private readonly percent: Amount;

  constructor(private readonly tolerance: string) {
    const isPercentage = tolerance.endsWith('%');
    this.dollars = parseAmount(isPercentage ? DEFAULT_TOLERANCE : tolerance);
    this.percent = isPercentage ? parseAmount(tolerance.slice(0, -1)) : 0n;
  }

  compare(comparison: Comparison): void {
    if (this.isTolerated(comparison)) {
      this.agree();
      return;
    }
    const { check, date, account, subject, kind } = comparison;
    const format = (amount: Amount) => formatAmount(amount, kind === 'quantity' ? 5 : 2);
    const view = ({ value, source }: Figure) => ({ value: format(value), source });
    const [ours, theirs] = [view(comparison.ours), view(comparison.theirs)];
    const difference = format(comparison.ours.value - comparison.theirs.value);
    const message = `We have ${ours.value} (${ours.source}) and Pershing has ${theirs.value} (${theirs.source}).`;
    this.add({ check, date, account, subject, ours, theirs, difference, message });
  }

  agree(): void {
    this.checked++;
  }

  /** A break without figures: what should have been there to compare is not. */
  lack(found: Omit<BreakView, 'ours' | 'theirs' | 'difference'>): void {
    const { message, ...what } = found;
    this.add({ ...what, ours: null, theirs: null, difference: null, message });
  }

  /** Our own entries must come back to the cent, so no tolerance applies. */
  addTieOut({
    entries,
    agreed,
    breaks,
  }: {
    entries: number;
    agreed: number;
    breaks: readonly BreakView[];
  }): void {
    this.gl = { entries, agreed };
    this.checked += agreed;
    for (const found of breaks) this.add(found);
  }

  notice(message: string): void {
    this.notices.push(message);
  }

  get reconciliation(): Reconciliation {
    const { tolerance, checked, breaks, notices, gl } = this;
    return { tolerance, checked, breaks, notices, ...(gl && { gl }) };
  }

  private add(found: BreakView): void {
    this.checked++;
    this.breaks.push(found);
  }

  private isTolerated({ ours, theirs, kind }: Comparison): boolean {
    const gap = abs(ours.value - theirs.value);
    if (kind === 'quantity') return gap === 0n;
    return gap <= this.dollars || (kind === 'valuation' && gap * HUNDRED <= abs(theirs.value) * this.percent);
  }
}
