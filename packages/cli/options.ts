import { type Command, InvalidArgumentError, Option } from 'commander';
import { isIsoDate } from '../domain/calendar/index.js';
import { UsageError, messageOf } from '../domain/errors/index.js';
import { METHODS, type Method } from '../domain/fifo/methods.js';
import { TOLERANCE } from '../domain/reconcile/tolerance.js';
import { isOn } from '../streams/log/credentials.js';

function checked(test: (value: string) => boolean, expected: string) {
  return (value: string): string => {
    if (!test(value)) throw new InvalidArgumentError(`Expected ${expected}.`);
    return value;
  };
}

export const asDate = checked(isIsoDate, 'a date as YYYY-MM-DD');
export const asName = (value: string) =>
  checked((text) => /^.{1,200}$/.test(text), '1 to 200 characters')(value.trim());
const asCurrency = (value: string) =>
  checked((text) => /^[A-Z]{3}$/.test(text), 'a currency code such as EUR')(value.toUpperCase());

export const asWhole = (least: number, most: number) => (value: string) =>
  Number(
    checked(
      (text) => /^\d+$/.test(text) && +text >= least && +text <= most,
      `a whole number from ${least} to ${most}`,
    )(value),
  );

export const option = (flags: string, help: string, parse?: (value: string) => unknown): Option =>
  parse ? new Option(flags, help).argParser(parse) : new Option(flags, help);

export const choice = (flags: string, help: string, values: readonly string[]): Option =>
  new Option(flags, help).choices(values);

const grouped = (heading: string, options: Option[]) => options.map((each) => each.helpGroup(heading));

export interface CommonFlags {
  readonly data?: string;
  readonly config?: string;
  readonly baseCurrency?: string;
  readonly brokers?: string[];
  readonly registry?: string;
  readonly topicPrefix?: string;
  readonly partitions?: number;
  readonly timeout?: number;
}

export const commonOptions = () =>
  grouped('Log and config:', [
    option('--data <dir>', 'folder of the embedded log and the local stores (default: .lotstream)'),
    option('--config <file>', 'JSON config (default: lotstream.config.json, if there is one)'),
    option('--base-currency <code>', 'fixed when the log is first written (default: USD)', asCurrency),
    option('--brokers <host:port,...>', 'use Kafka instead of the embedded log', (value) =>
      value.split(',').map((broker) => checked((text) => /^\S+:\d+$/.test(text), 'host:port')(broker.trim())),
    ),
    option(
      '--registry <url>',
      'schema registry, needed with --brokers',
      checked((text) => /^https?:\/\//.test(text) && URL.canParse(text), 'an http or https URL'),
    ),
    option(
      '--topic-prefix <text>',
      'put before every Kafka topic, such as "test."',
      checked((text) => /^[\w.-]*$/.test(text), 'letters, digits, ".", "_" or "-"'),
    ),
    option('--partitions <n>', 'of a new log (default: 4 on Kafka, else 1)', asWhole(1, 1000)),
    option(
      '--timeout <seconds>',
      'how long services elsewhere may stand still (default: 300)',
      asWhole(1, 1e6),
    ),
  ]);

export interface TableFlags {
  readonly dateOrder?: 'day-first' | 'month-first';
  readonly decimalMark?: '.' | ',';
  readonly encoding?: string;
  readonly signs?: 'bank' | 'ledger';
  readonly asAccount?: string;
  readonly asCurrency?: string;
  readonly source?: string;
  readonly replaces?: boolean;
  readonly adds?: boolean;
}

/** For commands that are given files. The flags speak of every table among them. */
export const tableOptions = () => [
  ...conventionOptions(),
  ...grouped('What a table does not say itself:', [
    choice('--signs <whose>', "whose debit and credit: in a bank's, credit is cash in (default: ledger)", [
      'bank',
      'ledger',
    ]),
    option('--as-account <name>', 'the account, if it has no column for that', (value) =>
      checked((text) => /^\P{C}{1,64}$/u.test(text), '1 to 64 characters')(value.trim()),
    ),
    option('--as-currency <code>', 'the currency, likewise', asCurrency),
    option('--source <name>', "read it by this entry of the config's sources", asName),
    option('--replaces', 'known rows within its dates that it lacks are void').conflicts('adds'),
    option('--adds', 'every row is new, even if it looks like a known one'),
  ]),
];

export const conventionOptions = () =>
  grouped('For a CSV that does not settle these itself:', [
    choice('--date-order <order>', 'how to read 01/02/2025', ['day-first', 'month-first']),
    choice('--decimal-mark <mark>', 'how to read 1,234', ['.', ',']),
    option('--encoding <name>', 'its code page, such as windows-1250'),
  ]);

export interface SelectionFlags {
  readonly account?: string;
  readonly currency?: string;
}

export const accountOption = () => option('--account <account>', 'only this account', asName);
export const selectionOptions = () => [
  accountOption(),
  option('--currency <code>', 'only this currency', asCurrency),
];
export const reasonOption = (note = '') =>
  option(
    '--reason <text>',
    `why, for the audit trail ${note}`.trimEnd(),
    checked((text) => text.trim() !== '' && text.length <= 2000, '1 to 2,000 characters'),
  );
export const jsonOption = () => option('--json', 'print JSON');

export const SAME_DAY = ['listed', 'receipts-first'] as const;

export interface WorkFileFlags {
  readonly startDate?: string;
  readonly includeVoided?: boolean;
  readonly excludeHeld?: boolean;
  readonly fullRebuild?: boolean;
  readonly method?: Method;
  readonly sameDay?: (typeof SAME_DAY)[number];
  readonly refresh?: string;
}

export const workFileOptions = () =>
  grouped('Work file (a refresh sets these together, and they stay in force):', [
    option('--start-date <date>', 'fold movements up to this day into one opening lot', asDate),
    option('--include-voided', 'count voided documents and their reversals'),
    option('--exclude-held', 'leave out rows whose Reference 2 starts with H'),
    choice('--method <method>', 'which lots are used first (default: as before, at first fifo)', METHODS),
    choice('--same-day <order>', "the order of one day's movements (default: listed)", SAME_DAY),
    option('--full-rebuild', 'drop the work file and make it again; posted entries stay'),
    option('--refresh <name>', 'take these from refreshVersions in the config', asName),
  ]);

export interface PostingFlags extends SelectionFlags, ReconcileFlags {
  readonly final?: boolean;
  readonly summarize?: boolean;
  readonly glDate?: string;
  readonly closedThrough?: string;
  readonly gainsAccount?: string;
  readonly lossesAccount?: string;
  readonly batchVersion?: string;
  readonly json?: boolean;
  readonly html?: string;
  readonly xlsx?: string;
  readonly detail?: 'auto' | 'all' | 'totals';
  readonly from?: string;
}

export const postingOptions = () => [
  ...grouped('Posting:', [
    option('--final', 'post the entries that are due; without it, only report them'),
    option('--summarize', 'one three-line entry per ledger instead of one per document'),
    option('--gains-account <account>', 'G/L account for gains; a final run needs it', asName),
    option('--losses-account <account>', 'G/L account for losses; a final run needs it', asName),
    option('--gl-date <date>', 'date the entries this day', asDate),
    option('--closed-through <date>', 'entries up to this day are dated the day after', asDate),
    batchVersionOption(),
  ]),
  ...runReportOptions(),
];

export const batchVersionOption = () =>
  option('--batch-version <name>', "for the config's batch processor (default: ZJDE0002)", asName);

export const runReportOptions = () =>
  grouped('Report:', [
    jsonOption(),
    option('--html <file>', 'also write it as one page to print and sign'),
    option('--xlsx <file>', 'also write it as a workbook'),
    option(
      '--from <date>',
      "list the differences from this day on, not those behind the run's entries",
      asDate,
    ),
    choice('--detail <level>', 'all lists all history; in a terminal, auto is totals once it gets long', [
      'auto',
      'all',
      'totals',
    ]),
  ]);

export interface ReconcileFlags {
  readonly reconcile?: boolean;
  readonly tolerance?: string;
}

export const toleranceOption = () =>
  option(
    '--tolerance <amount>',
    "largest difference that is no break: US dollars, or a percentage of GMON's figure (default: 0.01)",
    checked((text) => TOLERANCE.test(text), 'an amount such as 0.01, or a percentage such as 0.5%'),
  );

export const reconcileOptions = () =>
  grouped('Report:', [
    option('--reconcile', 'add the reconciliation to Pershing, which --html and --xlsx have anyway'),
    toleranceOption(),
  ]);

/** Posting, and what a file does to known rows, must be asked for each time, on the command line. */
const NEVER_FROM_ENVIRONMENT = new Set(['--final', '--post', '--force', '--replaces', '--adds']);

/** Fills each flag that was not given from its variable: `--cut-off` from `LOTSTREAM_CUT_OFF`. */
export function applyEnvironment(command: Command, env: NodeJS.ProcessEnv): void {
  for (const each of command.options) {
    const variable = `LOTSTREAM_${each.name().replaceAll('-', '_').toUpperCase()}`;
    const [key, text] = [each.attributeName(), env[variable]];
    if (!text || NEVER_FROM_ENVIRONMENT.has(each.long ?? '') || command.getOptionValueSource(key) === 'cli')
      continue;
    try {
      const value = each.isBoolean()
        ? isOn(variable, text)
        : (each.parseArg?.<unknown>(text, undefined) ?? text);
      command.setOptionValueWithSource(key, value, 'env');
    } catch (error) {
      throw error instanceof UsageError
        ? error
        : new UsageError(`${variable} is invalid. ${messageOf(error)}`);
    }
  }
}
