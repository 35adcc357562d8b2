export const RUN_KIND_NAMES = ['realized', 'unrealized'] as const;
export type RunKind = (typeof RUN_KIND_NAMES)[number];

export interface RunKindFacts {
  /** The command that asks for it. */
  readonly command: string;
  readonly title: string;
  /** What one such run is called in a sentence. */
  readonly noun: string;
  /** What its cut-off is called, as in "up to 2025-01-31". */
  readonly cutOffLabel: string;
  /** Whether it values the open lots at the closing rate of its cut-off, which it then needs. */
  readonly revalues: boolean;
  /** The config's keys for its gains and losses accounts. */
  readonly accountKeys: { readonly gains: string; readonly losses: string };
}

/**
 * Every kind of run. Code that treats the kinds differently reads this table, or keeps a `Record<RunKind, ...>` of
 * its own, so that the compiler finds what a new kind lacks.
 */
export const RUN_KINDS = {
  realized: {
    command: 'run',
    title: 'Realized exchange differences',
    noun: 'run',
    cutOffLabel: 'up to',
    revalues: false,
    accountKeys: { gains: 'gainsAccount', losses: 'lossesAccount' },
  },
  unrealized: {
    command: 'revalue',
    title: 'Unrealized exchange differences',
    noun: 'revaluation',
    cutOffLabel: 'revalued at',
    revalues: true,
    accountKeys: { gains: 'unrealizedGainsAccount', losses: 'unrealizedLossesAccount' },
  },
} as const satisfies Record<RunKind, RunKindFacts>;
