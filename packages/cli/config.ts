import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { isIsoDate } from '../domain/calendar/index.js';
import { UsageError, messageOf } from '../domain/errors/index.js';
import { METHODS } from '../domain/fifo/index.js';
import { AMOUNT_PLACES } from '../domain/money/index.js';
import { RATE_RULES, RATE_TABLES } from '../domain/rates/index.js';
import { TOLERANCE } from '../domain/reconcile/index.js';
import { FORMS } from '../sources/pershing/layouts.js';
import { checkJdeSettings } from '../views/exports/index.js';
import { SAME_DAY } from './options.js';
import { sourcesSchema, tablesSchema } from './table-config.js';

const name = z.string().trim().min(1).max(200);
const date = z.string().refine(isIsoDate, 'expected a date as YYYY-MM-DD');
const currency = z.string().regex(/^[A-Z]{3}$/, 'expected a currency code such as EUR');
const count = z.int().positive();
const section = <Shape extends z.ZodRawShape>(shape: Shape) => z.strictObject(shape).partial();

const refreshVersion = section({
  account: name,
  fullRebuild: z.boolean(),
  startDate: date,
  includeVoided: z.boolean(),
  excludeHeld: z.boolean(),
  method: z.enum(METHODS),
  sameDay: z.enum(SAME_DAY),
});

const runVersion = section({
  account: name,
  currency,
  cutOff: date,
  glDate: date,
  closedThrough: date,
  summarize: z.boolean(),
  refresh: name,
  gainsAccount: name,
  lossesAccount: name,
  batchVersion: name,
});

const feed = z.enum(['gact', 'gact-batch', 'ft90']);

const feedRanges = z
  .array(z.strictObject({ feed, from: date.optional(), through: date.optional() }))
  .min(1)
  .refine((ranges) => {
    const spans = ranges.map(({ from = '', through = '9999' }) => ({ from, through }));
    const overlaps = (x: (typeof spans)[number]) =>
      spans.some((y) => y !== x && y.from <= x.through && x.from <= y.through);
    return spans.every((span) => span.from <= span.through && !overlaps(span));
  }, 'expected ranges that do not overlap, each with "from" no later than "through"');

const decimalAbove = (least: number, example: string) =>
  z
    .string()
    .refine(
      (text) => /^\d{1,6}(\.\d{1,6})?$/.test(text) && Number(text) > least,
      `expected a number above ${least}, such as "${example}"`,
    );

const schema = section({
  data: z.string().min(1),
  baseCurrency: currency,
  brokers: z.array(name).min(1),
  registry: z.url(),
  topicPrefix: z.string().regex(/^[\w.-]*$/, 'expected letters, digits, ".", "_" or "-"'),
  partitions: count.max(1000),
  replicationFactor: count,
  kafka: section({
    clientId: z.string().regex(/^[\w.-]{1,200}$/, 'expected letters, digits, ".", "_" or "-"'),
    sessionTimeoutSeconds: count.max(1800),
    compression: z.enum(['none', 'gzip', 'snappy']),
    splitAfterSeconds: z.number().min(0).max(600),
    topicSettings: z.record(name, z.union([z.string(), z.number(), z.boolean(), z.null()])),
  }),

  firm: name,
  gainsAccount: name,
  lossesAccount: name,
  unrealizedGainsAccount: name,
  unrealizedLossesAccount: name,
  cashAccounts: z.record(name, name),
  closedThrough: date,
  refreshVersions: z.record(name, refreshVersion),
  runVersions: z.record(name, runVersion),
  batchProcessor: z.strictObject({
    command: z.tuple([z.string().min(1)], z.string()),
    version: name.optional(),
    exportDir: z.string().min(1).optional(),
    timeoutSeconds: count.optional(),
  }),
  jde: section({ user: name, company: name, documentType: name, currencyMode: name }),

  feeds: z.record(
    name,
    z.union([feed, feedRanges], 'expected "gact"|"gact-batch"|"ft90", or a list of { feed, from, through }'),
  ),
  places: z.record(currency, z.int().min(0).max(AMOUNT_PLACES)),
  rates: section({
    table: z.enum([...RATE_TABLES, 'auto']),
    rule: z.enum([...RATE_RULES, 'auto']),
    offMarketFactor: decimalAbove(1, '3'),
    offMarketPercent: decimalAbove(0, '5'),
  }),
  reconcile: section({
    tolerance: z
      .string()
      .regex(TOLERANCE, 'expected an amount such as "0.01", or a percentage such as "0.5%"'),
    ignoredAccounts: z.array(name),
    dailyFeeds: z.array(z.enum(FORMS)),
    holidays: z.array(date),
    since: date,
  }),
  gact: section({ date: z.enum(['settlement', 'trade']) }),
  ft90: section({ plus: z.enum(['cash-out', 'cash-in']), netAmountIn: z.enum(['foreign', 'usd']) }),
  tables: tablesSchema,
  sources: sourcesSchema,
  limits: section({
    fileBytes: count,
    pipeBytes: count,
    unpackedBytes: count,
    packingRatio: count,
    members: count,
    statementBytes: count,
  }),
  oidc: z.strictObject({
    url: z.url({ protocol: /^https?$/ }),
    issuer: z.url({ protocol: /^https?$/ }),
    clientId: name,
    scope: z
      .string()
      .regex(/(^| )openid( |$)/, 'expected scopes that include "openid"')
      .optional(),
    rolesClaim: name.optional(),
    roles: section({ viewer: z.array(name), preparer: z.array(name), approver: z.array(name) }).optional(),
  }),
  drop: section({ dir: z.string().min(1), settleSeconds: z.number().positive() }),
});

export type Config = z.infer<typeof schema>;

/** Paths in the file are taken from where the file is. */
export function parseConfig(text: string, path: string): Config {
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new UsageError(`${path} is not JSON: ${messageOf(error)}`);
  }
  const result = schema.safeParse(json);
  if (!result.success)
    throw new UsageError(
      result.error.issues
        .flatMap(describe)
        .map((line) => `${path}: ${line}`)
        .join('\n'),
    );
  const config = result.data;
  for (const [version, { refresh }] of Object.entries(config.runVersions ?? {})) {
    if (refresh === undefined || Object.hasOwn(config.refreshVersions ?? {}, refresh)) continue;
    throw new UsageError(`${path}: runVersions.${version}.refresh: refreshVersions has no "${refresh}"`);
  }
  checkJdeSettings(config.jde ?? {});
  const here = (relative: string) => resolve(dirname(path), relative);
  if (config.data) config.data = here(config.data);
  if (config.drop?.dir) config.drop.dir = here(config.drop.dir);
  if (config.batchProcessor) {
    const { command, exportDir } = config.batchProcessor;
    if (command[0].startsWith('.')) command[0] = here(command[0]);
    if (exportDir) config.batchProcessor.exportDir = here(exportDir);
  }
  return config;
}

function describe(issue: z.core.$ZodIssue): string[] {
  const path = issue.path.map(String);
  if (issue.code === 'unrecognized_keys')
    return issue.keys.map((key) => `unknown key "${[...path, key].join('.')}"`);
  return [
    `${path.join('.') || 'the file'}: ${issue.code === 'invalid_key' ? (issue.issues[0]?.message ?? '') : issue.message}`,
  ];
}
