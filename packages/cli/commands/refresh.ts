import { UsageError } from '../../domain/errors/index.js';
import type { Input } from '../../streams/events/index.js';
import { printable } from '../../views/report/index.js';
import type { Config } from '../config.js';
import type { SelectionFlags, WorkFileFlags } from '../options.js';
import { print } from '../output.js';
import type { Action } from '../program.js';

type Flags = WorkFileFlags & SelectionFlags;

export const refresh: Action<Flags> = async (session, flags) => {
  const mark = refreshOf(flags, session.config);
  const client = await session.client(await session.open());
  await client.send(mark);
  await client.waitUntilValued();
  await print([`${printable(describeRefresh(mark))}\n`]);
  return undefined;
};

export function asksForRefresh({
  refresh,
  startDate,
  includeVoided,
  excludeHeld,
  fullRebuild,
  method,
}: WorkFileFlags): boolean {
  return [refresh, startDate, includeVoided, excludeHeld, fullRebuild, method].some(Boolean);
}

/** A flag beats the named version; what neither gives returns to its default. */
export function refreshOf(flags: Flags, config: Config): Input<'refresh'> {
  const version = versionOf(config.refreshVersions, flags.refresh, 'refreshVersions');
  return {
    type: 'refresh',
    // A version is for the accounts that it names, whichever the run then reports on.
    account: version?.account ?? flags.account ?? null,
    fullRebuild: flags.fullRebuild ?? version?.fullRebuild ?? false,
    startDate: flags.startDate ?? version?.startDate ?? null,
    includeVoided: flags.includeVoided ?? version?.includeVoided ?? false,
    excludeHeld: flags.excludeHeld ?? version?.excludeHeld ?? false,
    method: flags.method ?? version?.method ?? 'fifo',
    sameDay: 'listed',
    keeps: 'nothing',
  };
}

export function versionOf<T>(
  versions: Readonly<Record<string, T>> = {},
  name: string | undefined,
  key: string,
): T | undefined {
  if (name === undefined) return undefined;
  if (Object.hasOwn(versions, name)) return versions[name];
  const known = Object.keys(versions);
  throw new UsageError(
    `The config has no "${name}" under ${key}. ${known.length > 0 ? `It has: ${known.join(', ')}.` : 'It has none.'}`,
  );
}

export function describeRefresh({
  account,
  fullRebuild,
  startDate,
  includeVoided,
  excludeHeld,
  method,
}: Input<'refresh'>): string {
  const parts = [
    method.toUpperCase(),
    startDate ? `start date ${startDate}` : 'no start date',
    `voided documents ${includeVoided ? 'counted' : 'left out'}`,
    `held rows ${excludeHeld ? 'left out' : 'counted'}`,
  ];
  return `Work file of ${account ?? 'all accounts'} ${fullRebuild ? 'rebuilt' : 'refreshed'}: ${parts.join(', ')}.`;
}
