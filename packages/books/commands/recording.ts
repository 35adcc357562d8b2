import { UsageError } from '../../domain/errors/index.js';
import {
  AUDIT,
  type AuditEvent,
  type Author,
  type ControlInput,
  type EngineInput,
  MOVEMENTS,
} from '../../streams/events/index.js';
import type { Pipeline } from '../../streams/pipeline/index.js';
import { type ControlLog, readControls } from '../queries/index.js';

/** Who asks for something, and why. */
export interface Actor {
  readonly by: string;
  /** The identity provider's id of someone who has signed in. */
  readonly userId?: string | null | undefined;
  readonly reason?: string | null | undefined;
}

export const UNKNOWN: Actor = { by: 'unknown' };

export function authorOf({ by, reason }: Actor, now: Date): Author {
  return { by, at: now.toISOString(), reason: reason?.trim() ? reason.trim() : null };
}

export const signatureOf = (actor: Actor, now: Date) => ({
  author: authorOf(actor, now),
  userId: actor.userId ?? null,
});

export function needReason({ reason }: Actor, what: string): void {
  if (!reason?.trim()) throw new UsageError(`${what} needs a reason. Nothing was done.`);
}

/** Puts events into one transaction. */
export interface Recorder {
  /** On every partition of the engine's input. */
  mark(event: EngineInput): void;
  audit(event: AuditEvent): void;
  /** On both. */
  control(event: ControlInput): void;
}

/**
 * Publishes what `work` records, all or nothing. No other command can change the controls that it is given before it
 * commits. It is called again if the outcome of a commit is unknown, and may then find its own events there.
 */
export async function recording<T>(
  pipeline: Pipeline,
  work: (record: Recorder, controls: ControlLog) => Promise<T> | T,
): Promise<T> {
  const [movements, audit] = [await pipeline.channel(MOVEMENTS), await pipeline.channel(AUDIT)];
  return pipeline.publish(async (outbox) => {
    const record: Recorder = {
      mark: (event) => outbox.mark(movements, event),
      audit: (event) => outbox.put(audit, null, event),
      control(event) {
        record.mark(event);
        record.audit(event);
      },
    };
    return work(record, await readControls(pipeline));
  });
}
