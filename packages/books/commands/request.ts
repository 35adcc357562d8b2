import { randomInt } from 'node:crypto';
import { type IsoDate, addDays, localDate } from '../../domain/calendar/index.js';
import { UsageError } from '../../domain/errors/index.js';
import { RUN_KINDS, type RunRequest } from '../../domain/journal/index.js';
import type { Actor } from './recording.js';

export type RunOptions = {
  readonly [K in Exclude<keyof RunRequest, 'requestedAt'>]?: RunRequest[K] | undefined;
};

/** Thirteen characters that sort by time: JD Edwards has room for fifteen. */
export function newId(letter: string, now: Date): string {
  const digits = (value: number, length: number) => value.toString(36).toUpperCase().padStart(length, '0');
  return `${letter}${digits(Math.floor(now.getTime() / 1000), 6)}${digits(randomInt(36 ** 6), 6)}`;
}

export const requestedBy = ({ by, userId, reason }: Actor): RunOptions => ({
  requestedBy: by,
  requesterId: userId,
  reason,
});

/** Such a date is a slip, and what is posted or closed with it is hard to put right. */
export function checkNotFarAhead(date: IsoDate | null, today: IsoDate, what: string): void {
  if (date !== null && date > addDays(today, 366))
    throw new UsageError(`${what} is ${date}, more than a year from now. Check the date. Nothing was done.`);
}

/** Fills in what was left out, and refuses a request that must not reach the log. */
export function makeRequest(options: RunOptions, now: Date): RunRequest {
  const request: RunRequest = {
    runId: options.runId ?? newId('R', now),
    kind: options.kind ?? 'realized',
    mode: options.mode ?? 'proof',
    account: options.account ?? null,
    currency: options.currency ?? null,
    cutOff: options.cutOff ?? null,
    glDate: options.glDate ?? null,
    closedThrough: options.closedThrough ?? null,
    runDate: options.runDate ?? localDate(now),
    summarize: options.summarize ?? false,
    gainsAccount: options.gainsAccount ?? null,
    lossesAccount: options.lossesAccount ?? null,
    cashAccounts: options.cashAccounts ?? {},
    proofId: options.proofId ?? null,
    requestedBy: options.requestedBy ?? 'unknown',
    requestedAt: now.toISOString(),
    requesterId: options.requesterId ?? null,
    reason: options.reason ?? null,
    reverses: options.reverses ?? null,
    isCheck: options.isCheck ?? false,
    checkId: options.checkId ?? null,
    changes: options.changes ?? [],
  };
  const { revalues, noun, accountKeys } = RUN_KINDS[request.kind];
  if (revalues && request.cutOff === null) throw new UsageError(`A ${noun} needs an as-of date.`);
  if (request.mode === 'proof') return request;
  checkNotFarAhead(request.closedThrough, localDate(now), 'The last closed day');
  if (request.reverses !== null) return request;
  if (!request.gainsAccount || !request.lossesAccount) {
    throw new UsageError(
      `A final run needs accounts to post to: give --gains-account and --losses-account, or ${accountKeys.gains} and ${accountKeys.losses} in the config. Nothing was posted.`,
    );
  }
  checkNotFarAhead(request.glDate ?? (revalues ? request.cutOff : null), localDate(now), 'The G/L date');
  return request;
}
