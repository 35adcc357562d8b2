/** FT60's totals of each security and account against the lots that it lists. */
import { parseAmount } from '../money/index.js';
import { type DatedFile, Lines, byText } from './files.js';
import type { Comparison, Findings } from './findings.js';

const TOTALLED = {
  quantity: 'quantity',
  openAmount: 'open amount',
  marketValue: 'market value',
  unrealizedProfit: 'unrealized profit',
  tradeInterest: 'trade-date interest',
  accruedInterest: 'accrued interest',
} as const;

type Totalled = keyof typeof TOTALLED;

const FIELDS = Object.keys(TOTALLED) as Totalled[];

type Fields<Name extends string> = Readonly<Record<Name, string | null>>;

/** A lot (A), or the total of a security (B) or of an account (C). */
type Ft60Record =
  | {
      readonly recordType: 'A' | 'B';
      readonly fields: Fields<Totalled | 'accountNumber' | 'cusip' | 'symbol'>;
    }
  | { readonly recordType: 'C'; readonly fields: Fields<Totalled | 'accountNumber'> }
  | { readonly fields: null };

class Sums {
  readonly lines = new Lines();
  private readonly amounts = FIELDS.map(() => 0n);

  add(line: number, fields: Fields<Totalled>): void {
    this.lines.add(line);
    FIELDS.forEach((field, at) => (this.amounts[at] = this.at(at) + parseAmount(fields[field] ?? '0')));
  }

  at(index: number) {
    return this.amounts[index] ?? 0n;
  }
}

/** A security's or an account's. */
class Position {
  readonly lots = new Sums();
  readonly total = new Sums();
}

export class LotTotals {
  private readonly accounts = new Map<string, { whole: Position; securities: Map<string, Position> }>();

  constructor(private readonly file: DatedFile) {}

  add(record: Ft60Record & { readonly line: number }): void {
    if (record.fields === null) return;
    const { whole, securities } = entryOf(this.accounts, record.fields.accountNumber ?? '', () => ({
      whole: new Position(),
      securities: new Map<string, Position>(),
    }));
    const security = ({ cusip, symbol }: Fields<'cusip' | 'symbol'>) =>
      entryOf(securities, cusip ?? symbol ?? 'no CUSIP', () => new Position());
    const sums =
      record.recordType === 'A'
        ? [security(record.fields).lots, whole.lots]
        : [record.recordType === 'B' ? security(record.fields).total : whole.total];
    for (const sum of sums) sum.add(record.line, record.fields);
  }

  compare(findings: Findings): void {
    const date = this.file.dataDate;
    for (const [name, { whole, securities }] of sorted(this.accounts)) {
      const account = name || null;
      for (const [subject, position] of sorted(securities)) {
        this.foot(position, { check: 'ft60-security', date, account, subject }, findings);
      }
      this.foot(whole, { check: 'ft60-account', date, account, subject: 'account' }, findings);
    }
  }

  private foot(
    { lots, total }: Position,
    what: Pick<Comparison, 'check' | 'date' | 'account' | 'subject'>,
    findings: Findings,
  ): void {
    const { count } = lots.lines;
    const ofLots =
      count === 0
        ? `no lots in ${this.file.name}`
        : `${count === 1 ? 'the lot' : `sum of ${count} lots`}, ${lots.lines.of(this.file)}`;
    if (total.lines.count === 0) {
      findings.lack({
        ...what,
        subject: `${what.subject} total`,
        message: `There is no total record (${ofLots}).`,
      });
      return;
    }
    const ofTotal = total.lines.of(this.file);
    for (const [at, field] of FIELDS.entries()) {
      findings.compare({
        ...what,
        subject: `${what.subject} ${TOTALLED[field]}`,
        kind: field === 'quantity' ? 'quantity' : 'sum',
        ours: { value: lots.at(at), source: ofLots },
        theirs: { value: total.at(at), source: ofTotal },
      });
    }
  }
}

function entryOf<T>(map: Map<string, T>, key: string, make: () => T): T {
  let entry = map.get(key);
  if (entry === undefined) map.set(key, (entry = make()));
  return entry;
}

const sorted = <T>(map: Map<string, T>) => [...map].sort(([a], [b]) => byText(a, b));
