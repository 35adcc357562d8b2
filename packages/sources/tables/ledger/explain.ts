import { encodingNotice } from '../grid/text.js';
import type { Dialect, Explanation, FileSettings, SourceProfile } from '../table.js';
import type { Conventions } from '../values/convention.js';
import type { ColumnChoice } from './columns/choice.js';
import type { Findings } from './findings.js';

export interface Reader {
  readonly file: string;
  readonly headerLine: number;
  readonly dialect: Dialect;
  readonly conventions: Conventions;
  readonly settings: FileSettings;
  readonly findings: Findings;
  /** Of a table that is no F0911 export. */
  readonly choice: ColumnChoice | undefined;
}

export function explain(reader: Reader): Explanation {
  const { file, headerLine, dialect, settings, findings, choice } = reader;
  const leftOut = [...findings.leftOut.values()];
  const notices = [
    ...columnNotices(choice),
    ...findings.notices,
    ...leftOut.map(({ cause, rows, firstLine }) =>
      rows === 1
        ? `has line ${firstLine} left out, because ${cause}`
        : `has line ${firstLine} and ${rows - 1} more left out, each because ${cause}`,
    ),
    encodingNotice(dialect),
  ];
  return {
    source: settings.source ?? null,
    headerLine,
    columns: (choice?.all ?? []).flatMap((column) => {
      const { as = null, why = 'the file was refused first' } = choice?.uses.get(column) ?? {};
      return column.title === '' && column.filled.length === 0
        ? []
        : [{ position: column.index + 1, title: column.title, as, why }];
    }),
    conventions: [...conventionsOf(reader), ...findings.conventions],
    leftOut,
    notices: notices.flatMap((notice) => (notice ? [`${file} ${notice}.`] : [])),
    sourceEntry: choice ? sourceEntry(choice, dialect, findings) : null,
  };
}

function columnNotices(choice: ColumnChoice | undefined): string[] {
  if (!choice) return [];
  const noted = choice.all.flatMap((column) => {
    const use = choice.uses.get(column);
    return use?.isNoteworthy ? [{ name: column.name, ...use }] : [];
  });
  const guessed = noted.filter(({ as }) => as).map(({ name, as }) => `${name} as ${as ?? ''}`);
  const passed = noted.filter(({ as }) => !as).map(({ name, why }) => `${name} (${why})`);
  const { account, currency, settings, taken } = choice;
  if (account?.by === 'file') guessed.push(`the account from above the header`);
  if (currency?.by === 'file') guessed.push(`${currency.value} as currency (${currency.proof ?? ''})`);
  return [
    guessed.length > 0 ? `has columns that were guessed: ${guessed.join(', ')}` : '',
    passed.length > 0 ? `has columns that were passed over: ${passed.join(', ')}` : '',
    settings.asAccount !== undefined && taken.account
      ? `names its accounts in ${taken.account.name}, so --as-account does not apply`
      : '',
  ];
}

const MARKS: Partial<Record<string, string>> = { '.': 'point', ',': 'comma' };

function conventionsOf({ dialect, conventions, choice }: Reader): Explanation['conventions'] {
  const { origin } = dialect;
  const subjects = [
    ['dates', conventions.dateOrder],
    ['decimal mark', conventions.decimalMark],
    ['units', conventions.f0911Units],
  ] as const;
  return [
    ...(origin.kind === 'text' ? [{ subject: 'encoding', ...origin.encoding, proof: null }] : []),
    ...subjects.flatMap(([subject, { settled, proof }]) =>
      settled ? [{ subject, by: settled.by, value: MARKS[settled.value] ?? settled.value, proof }] : [],
    ),
    ...(choice?.account ? [{ subject: 'account', ...choice.account }] : []),
    ...(choice?.currency ? [{ subject: 'currency', ...choice.currency }] : []),
    ...(choice?.taken.rate
      ? [
          {
            subject: 'rate',
            value: dialect.reading?.rate ?? 'base-per-unit',
            by: choice.settings.rate ? ('setting' as const) : ('default' as const),
            proof: null,
          },
        ]
      : []),
  ];
}

/** Says all that this file proved, so that one of its kind that proves less is read the same. */
function sourceEntry(
  choice: ColumnChoice,
  { reading, origin, dateOrder, decimalMark }: Dialect,
  findings: Findings,
): SourceProfile {
  const { all, taken, uses, settings } = choice;
  const nameOf = ({ key, title, index }: (typeof all)[number]) =>
    key === '' || /^column \d+$/.test(title) || all.filter((other) => other.key === key).length > 1
      ? index + 1
      : title;
  // Of several fees or statuses, a mapping would keep only one. A side that is in doubt stays a guess.
  const unnamed = {
    fee: choice.fees.length > 1,
    status: choice.statuses.length > 1,
    side: reading?.signs.value === 'written' && reading.signs.by === 'default',
  };
  const single = Object.entries(taken).filter(
    ([name]) => !(name in unnamed && unnamed[name as keyof typeof unnamed]),
  );
  const ignore = all.filter((column) => uses.get(column)?.isNoteworthy && !uses.get(column)?.as).map(nameOf);
  const entry: SourceProfile = {
    files: settings.files,
    columns: {
      ...Object.fromEntries(Object.entries(settings.columns ?? {}).filter(([, column]) => column === false)),
      ...Object.fromEntries(
        single.sort(([, a], [, b]) => a.index - b.index).map(([name, column]) => [name, nameOf(column)]),
      ),
    },
    ignore: ignore.length > 0 || settings.ignore ? [...(settings.ignore ?? []), ...ignore] : undefined,
    account: taken.account
      ? undefined
      : choice.account?.by === 'file'
        ? undefined
        : (settings.asAccount ?? settings.account),
    currency: choice.currency?.by === 'file' ? undefined : (settings.asCurrency ?? settings.currency),
    signs: findings.signsSetting ?? settings.signs,
    moneyOut: settings.moneyOut,
    statuses: settings.statuses,
    fee:
      reading && reading.fee.by !== 'default' && taken.fee
        ? reading.fee.value === 'included'
          ? 'included'
          : 'separate'
        : undefined,
    rate: settings.rate,
    dateOrder: dateOrder?.value,
    decimalMark: decimalMark?.value,
    encoding: origin.kind === 'text' && origin.encoding.by === 'setting' ? origin.encoding.value : undefined,
    sheet: origin.kind === 'workbook' ? settings.sheet : undefined,
  };
  return Object.fromEntries(Object.entries(entry).filter(([, value]) => value !== undefined));
}
