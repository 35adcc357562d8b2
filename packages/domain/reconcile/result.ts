export interface Reconciliation {
  readonly tolerance: string;
  /** How many comparisons were made, breaks included. */
  readonly checked: number;
  readonly breaks: readonly BreakView[];
  /** What could not be compared, and why. */
  readonly notices: readonly string[];
  /** Only where an F0911 extract brought entries back: how many of ours it should hold, and how many agree. */
  readonly gl?: { readonly entries: number; readonly agreed: number };
}

export interface BreakView {
  readonly check:
    | 'gmon-balance'
    | 'ft60-security'
    | 'ft60-account'
    | 'missing-file'
    | 'gl-missing'
    | 'gl-doubled'
    | 'gl-changed'
    | 'gl-unknown';
  readonly date: string;
  readonly account: string | null;
  /** What was compared, such as `foreign cash in USD` or `G1234567B market value`. */
  readonly subject: string;
  /** Null for a missing file. */
  readonly ours: { readonly value: string; readonly source: string } | null;
  readonly theirs: { readonly value: string; readonly source: string } | null;
  readonly difference: string | null;
  readonly message: string;
}
