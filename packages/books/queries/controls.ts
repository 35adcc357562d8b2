import {
  type ControlState,
  NO_CONTROLS,
  type RunRequest,
  applyControl,
  isClosed,
  standingDecision,
} from '../../domain/journal/index.js';
import { type Assumptions, DEFAULT_ASSUMPTIONS } from '../../domain/movements/index.js';
import { AUDIT, type AuditEvent, type Audited } from '../../streams/events/index.js';
import type { Log } from '../../streams/log/index.js';
import { type Pipeline, readAll, readFetches, retrying } from '../../streams/pipeline/index.js';
import type { Books } from '../valuation/index.js';

/** The controls and settings in force, from the events of `lotstream.audit` in their order. */
export class ControlLog {
  state: ControlState = NO_CONTROLS;
  /** Those that have not been reopened, oldest first. */
  closes: Audited<'close'>[] = [];
  /** By their names in the config. One that was never given is missing. */
  readonly settings = new Map<string, unknown>();
  readonly cashAccounts = new Map<string, string>();
  /** Of every request to reopen or to turn four eyes on or off. */
  readonly requestIds = new Set<string>();
  private readonly decisions = new Map<string, Audited<'decision'>[]>();

  add(event: AuditEvent): void {
    switch (event.type) {
      case 'action':
        return;
      case 'setting':
        this.settings.set(event.name, JSON.parse(event.value));
        return;
      case 'cashAccounts':
        for (const [key, glAccount] of Object.entries(event.changes)) {
          if (glAccount === null) this.cashAccounts.delete(key);
          else this.cashAccounts.set(key, glAccount);
        }
        return;
      case 'close':
        if (!isClosed(event.through, this.state.closedThrough)) this.closes.push(event);
        break;
      case 'decision':
        this.decisions.set(event.id, [...this.decisionsOn(event.id), event]);
        break;
      case 'reopen':
      case 'fourEyes':
        this.requestIds.add(event.id);
    }
    const { closedThrough } = (this.state = applyControl(this.state, event));
    this.closes = this.closes.filter(({ through }) => isClosed(through, closedThrough));
  }

  decisionsOn(id: string): readonly Audited<'decision'>[] {
    return this.decisions.get(id) ?? [];
  }

  /** The rejection or the approval of a proof that counts, if there is one. */
  decisionOn(proof: RunRequest): Audited<'decision'> | undefined {
    return standingDecision(proof, this.decisionsOn(proof.runId));
  }

  /** `gact.*` and `ft90.*`. */
  get assumptions(): Assumptions {
    const inForce = <Section extends object>(prefix: string, defaults: Section) =>
      Object.fromEntries(
        Object.entries(defaults).map(([key, value]) => [key, this.settings.get(`${prefix}.${key}`) ?? value]),
      ) as Section;
    return {
      gact: inForce('gact', DEFAULT_ASSUMPTIONS.gact),
      ft90: inForce('ft90', DEFAULT_ASSUMPTIONS.ft90),
    };
  }
}

export async function readControls({ log }: { readonly log: Log }): Promise<ControlLog> {
  const controls = new ControlLog();
  for (const event of await readAll(log, AUDIT)) controls.add(event);
  return controls;
}

export const assumptionsInForce = async (log: Log): Promise<Assumptions> =>
  (await readControls({ log })).assumptions;

/** Tells of each change to them from now on, through any outage, until `signal` aborts. */
export async function followAssumptions(
  pipeline: Pipeline,
  signal: AbortSignal,
  onChange: (assumptions: Assumptions) => void,
): Promise<void> {
  const { log, logger } = pipeline;
  const onRetry = (error: Error) => logger.warn({}, `${error.message} Trying again.`);
  await retrying({ ms: Infinity, signal, onRetry }, async () => {
    await pipeline.channel(AUDIT);
    const controls = new ControlLog();
    const { end } = await log.bounds(AUDIT.name, 0);
    for await (const { deliveries, next } of readFetches(log, AUDIT, 0, { follow: true, signal })) {
      for (const { event } of deliveries) controls.add(event);
      if (next >= end) onChange(controls.assumptions);
    }
  }).catch((error: unknown) => {
    if (!signal.aborted) throw error;
  });
}

/** Who approved the proof that a final run posted. */
export function approverOf({ request }: { readonly request: RunRequest }, [books]: readonly Books[]) {
  const controls = books?.settings.controls;
  const proof = request.proofId === null ? undefined : controls?.run(request.proofId)?.request;
  const decision = proof && standingDecision(proof, controls?.decisions(proof.runId) ?? []);
  return decision?.isApproved ? decision.author : undefined;
}
