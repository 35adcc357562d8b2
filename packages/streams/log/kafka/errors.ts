import { HaltError, LotstreamError } from '../../../domain/errors/index.js';
import { FencedError, UnavailableError } from '../log.js';

/** Not simply "start again": a new log knows nothing of what has been posted. */
export const SEE_DELETED = 'See "Records have been deleted" in docs/operations.md.';

export const SEE_CHANGED = 'See "A topic has changed" in docs/operations.md.';
export const SEE_ROLLED_BACK = 'See "The log has been rolled back" in docs/operations.md.';

/** The name that kafkajs gives to an error code of Kafka's, also once we have explained it. */
export function typeOf(error: unknown): string | undefined {
  if (error instanceof LotstreamError) return typeOf(error.cause);
  return error instanceof Error && 'type' in error && typeof error.type === 'string' ? error.type : undefined;
}

/** The connection failed, so a request on it may or may not have been carried out. */
export class ConnectionLost extends Error {}

/** Something else must finish first. */
export class TryAgain extends Error {}

/** Whether the same request may succeed in a moment, perhaps at another broker. */
export function isPassing(error: unknown): boolean {
  if (error instanceof ConnectionLost || error instanceof TryAgain) return true;
  return error instanceof Error && 'retriable' in error && error.retriable === true;
}

/** Our own error for one of Kafka's. `doing` completes "Cannot ...". */
export function explain(error: unknown, doing: string): unknown {
  const type = typeOf(error);
  if (!(error instanceof Error) || error instanceof LotstreamError || !(type ?? isPassing(error)))
    return error;
  const say = (Kind: typeof LotstreamError, why: string) =>
    new Kind(`Cannot ${doing}: ${why}`, { cause: error });
  const kafkaSays = type ? `Kafka answers ${type} (${error.message}).` : `${error.message}.`;
  switch (type) {
    case 'INVALID_PRODUCER_EPOCH':
      return say(
        FencedError,
        'another process has taken over as this writer, or the transaction ran out of time.',
      );
    case 'UNKNOWN_TOPIC_OR_PARTITION':
      return say(HaltError, `the topic has been deleted. ${SEE_CHANGED}`);
    case 'MESSAGE_TOO_LARGE':
    case 'RECORD_LIST_TOO_LARGE':
      return say(LotstreamError, "a record is too large for Kafka. Raise the topic's max.message.bytes.");
    case 'INVALID_TRANSACTION_TIMEOUT':
      return say(
        LotstreamError,
        "the brokers' transaction.max.timeout.ms is too low. Set it to 900000, its default.",
      );
    case 'TOPIC_AUTHORIZATION_FAILED':
    case 'GROUP_AUTHORIZATION_FAILED':
    case 'CLUSTER_AUTHORIZATION_FAILED':
    case 'TRANSACTIONAL_ID_AUTHORIZATION_FAILED':
      return say(LotstreamError, `Kafka's ACLs do not allow it (${type}).`);
    default:
      return say(type && LASTING.test(type) ? LotstreamError : UnavailableError, kafkaSays);
  }
}

/** Refusals of the request itself. All else is cured by time or by a new writer. */
const LASTING =
  /^(UNSUPPORTED_|POLICY_|INCONSISTENT_|GROUP_MAX_|INVALID_(TOPIC|PARTITIONS|REPLICA|CONFIG|REQUEST|RECORD|TIMESTAMP|SESSION|GROUP))/;
