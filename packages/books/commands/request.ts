import { randomInt } from 'node:crypto';
import { localDate } from '../../domain/calendar/index.js';
import { UsageError } from '../../domain/errors/index.js';
import type { RunRequest } from '../../domain/journal/index.js';

export type RunOptions = {
  readonly [K in Exclude<keyof RunRequest, 'requestedAt'>]?: RunRequest[K] | undefined;
};

/** Thirteen characters that sort by time: JD Edwards has room for fifteen. */
function newRunId(now: Date): string {
  const digits = (value: number, length: number) => value.toString(36).toUpperCase().padStart(length, '0');
  return `R${digits(Math.floor(now.getTime() / 1000), 6)}${digits(randomInt(36 ** 6), 6)}`;
}

/** Fills in what was left out, and refuses a request that must not reach the log. */
export function makeRequest(options: RunOptions, now: Date): RunRequest {
  const request: RunRequest = {
    runId: options.runId ?? newRunId(now),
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
  if (request.kind === 'unrealized' && request.cutOff === null)
    throw new UsageError('A revaluation needs an as-of date.');
  if (request.mode === 'final' && !(request.gainsAccount && request.lossesAccount)) {
    const keys =
      request.kind === 'realized'
        ? 'gainsAccount and lossesAccount'
        : 'unrealizedGainsAccount and unrealizedLossesAccount';
    throw new UsageError(
      `A final run needs accounts to post to: give --gains-account and --losses-account, or ${keys} in the config. Nothing was posted.`,
    );
  }
  return request;
}
