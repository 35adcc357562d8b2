/** The config's settings that decide figures enter the log, and stay in force until a command brings others. */
import { isDeepStrictEqual } from 'node:util';
import { type Assumptions, DEFAULT_ASSUMPTIONS } from '../../domain/movements/index.js';
import { FILES, type Input } from '../../streams/events/index.js';
import type { Pipeline } from '../../streams/pipeline/index.js';
import { type ControlLog, readControls } from '../queries/index.js';
import { type Actor, authorOf, recording } from './recording.js';

/** What is left out stays as it is. */
export interface GivenSettings {
  readonly policy?: Input<'policy'> | undefined;
  readonly assumptions?: {
    readonly [Section in keyof Assumptions]?: Partial<Assumptions[Section]> | undefined;
  };
  readonly cashAccounts?: Readonly<Record<string, string>> | undefined;
}

/** Keeps an event well under a broker's limit on record size. */
const CASH_ACCOUNTS_PER_EVENT = 500;

/** Writes those that differ from the log's. Returns, in words, the changes that a user should hear of. */
export async function publishSettings(
  pipeline: Pipeline,
  given: GivenSettings,
  actor: Actor,
): Promise<string[]> {
  const wanted = { policy: policySettings(given.policy), reading: readingSettings(given.assumptions ?? {}) };
  const changesTo = (controls: ControlLog) => {
    const changed = (settings: Setting[]) =>
      settings.filter(([name, value]) => !isDeepStrictEqual(controls.settings.get(name), value));
    return {
      policy: changed(wanted.policy),
      reading: changed(wanted.reading),
      cash: cashChanges(controls, given.cashAccounts),
    };
  };
  if (Object.values(changesTo(await readControls(pipeline))).every(({ length }) => length === 0)) return [];

  const author = authorOf(actor, pipeline.now());
  const hasFiles = (await pipeline.log.bounds(FILES.name, 0)).end > 0;
  let notices: string[] | undefined;
  return recording(pipeline, (record, controls) => {
    const { policy, reading, cash } = changesTo(controls);
    if (given.policy && policy.length > 0) record.mark(given.policy);
    for (const [name, value] of [...policy, ...reading])
      record.audit({ type: 'setting', name, value: JSON.stringify(value), author });
    for (let at = 0; at < cash.length; at += CASH_ACCOUNTS_PER_EVENT) {
      const changes = Object.fromEntries(cash.slice(at, at + CASH_ACCOUNTS_PER_EVENT));
      record.control({ type: 'cashAccounts', changes, author });
    }
    // The first settings of a new log change nothing.
    const isNews = ([name, value]: Setting) =>
      controls.settings.has(name) || (hasFiles && DEFAULTS.get(name) !== value);
    return (notices ??= [
      ...policy.filter(isNews).map((setting) => `${describe(setting, controls)}.`),
      ...reading.filter(isNews).map((setting) => `${describe(setting, controls)}. ${ONLY_NEW_INPUT}`),
      ...(cash.length > 0 && (hasFiles || controls.cashAccounts.size > 0)
        ? [describeCash(cash, controls)]
        : []),
    ]);
  });
}

const ONLY_NEW_INPUT =
  'It holds for new input; "lotstream replay --from records" applies it to what has come before.';

type Setting = [name: string, value: unknown];
type CashChange = [key: string, glAccount: string | null];

const isGiven = ([, value]: Setting) => value !== null && value !== undefined;

function policySettings(policy: Input<'policy'> | undefined): Setting[] {
  if (!policy) return [];
  return Object.entries({
    feeds: policy.feeds && { ...policy.feeds, ...policy.feedRanges },
    places: policy.places,
    'rates.table': policy.rateTable,
    'rates.rule': policy.rateRule,
    'rates.offMarketFactor': policy.offMarketFactor,
    'rates.offMarketPercent': policy.offMarketPercent,
  }).filter(isGiven);
}

function readingSettings(assumptions: NonNullable<GivenSettings['assumptions']>): Setting[] {
  return Object.entries<object | undefined>(assumptions)
    .flatMap(([section, values]) =>
      Object.entries(values ?? {}).map(([key, value]): Setting => [`${section}.${key}`, value]),
    )
    .filter(isGiven);
}

const DEFAULTS = new Map(readingSettings(DEFAULT_ASSUMPTIONS));

/** A mapping replaces the whole of the one before. */
function cashChanges({ cashAccounts }: ControlLog, given: GivenSettings['cashAccounts']): CashChange[] {
  if (!given) return [];
  const removed = [...cashAccounts.keys()].filter((key) => !Object.hasOwn(given, key));
  return [
    ...Object.entries(given).filter(([key, glAccount]) => cashAccounts.get(key) !== glAccount),
    ...removed.map((key): CashChange => [key, null]),
  ];
}

function describe([name, value]: Setting, { settings }: ControlLog): string {
  const brief = (shown: unknown) => JSON.stringify(shown).replace(/^(.{200}).+/s, '$1...');
  const was = settings.has(name) ? `, and was ${brief(settings.get(name))}` : '';
  return `The setting ${name} is now ${brief(value)}${was}`;
}

function describeCash(changes: readonly CashChange[], { cashAccounts }: ControlLog): string {
  const shown = changes.slice(0, 3).map(([key, glAccount]) => {
    const was = cashAccounts.has(key) ? `, and was ${cashAccounts.get(key)}` : '';
    return `${key} ${glAccount === null ? 'now has none' : `is now ${glAccount}`}${was}`;
  });
  const more = changes.length > shown.length ? `; and ${changes.length - shown.length} more` : '';
  return `The setting cashAccounts ${cashAccounts.size > 0 ? 'has changed' : 'enters the log'}: ${shown.join('; ')}${more}.`;
}
