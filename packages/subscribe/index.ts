// `lotstream/events`
import { UsageError } from '../domain/errors/index.js';
import type { Form } from '../sources/pershing/index.js';
import type { Infer } from '../streams/avro/index.js';
import { topicNamed } from '../streams/events/catalogue.js';
import type {
  AuditEvent,
  BatchOutcome,
  DeadLetter,
  EngineInput,
  EngineOutput,
  Entry,
  FileEvent,
  JournalLine,
  LedgerRowEvent,
  Note,
  Output,
  RunOutcome,
  SET_ASIDE,
  StatementEvent,
  UPGRADES,
} from '../streams/events/index.js';
import type { PershingEvent } from '../streams/events/pershing.js';
import { connect } from '../streams/log/index.js';
import type { Plain } from './plain.js';
import { type Message, type StreamOptions, stream } from './stream.js';

export type { Message, PershingEvent };
export type Difference = Plain<Output<'difference'>>;
export type JournalEntry = Plain<Entry>;

/** What each topic holds. */
export type Events = { readonly [F in Form as `pershing.${Lowercase<F>}`]: PershingEvent<F> } & {
  readonly 'pershing.gact.dead': DeadLetter;
  readonly 'ledger.rows': Plain<LedgerRowEvent>;
  readonly 'bank.statements': Plain<StatementEvent>;
  readonly 'ingest.files': FileEvent;
  readonly 'fx.movements': Plain<EngineInput>;
  readonly 'fx.differences': Plain<EngineOutput>;
  readonly 'gl.entries': JournalEntry;
  readonly 'gl.lines': Plain<JournalLine>;
  readonly 'gl.proofs': JournalEntry;
  readonly 'gl.runs': Plain<RunOutcome>;
  readonly 'gl.batches': BatchOutcome;
  readonly 'control.notes': Note;
  readonly 'lotstream.audit': AuditEvent;
  readonly 'lotstream.set-aside': Infer<typeof SET_ASIDE.avro>;
  readonly 'lotstream.upgrades': Infer<typeof UPGRADES.avro>;
};

export interface SubscribeOptions extends StreamOptions {
  /** The folder of the embedded log, `.lotstream` by default. It is read unless there are `brokers`. */
  readonly data?: string | undefined;
  readonly brokers?: readonly string[] | undefined;
  readonly registry?: string | undefined;
  readonly topicPrefix?: string | undefined;
}

const logger = { warn: (_: object, message: string) => process.emitWarning(message, 'LotstreamWarning') };

/**
 * A topic's committed events, typed, in order within each partition. It follows the topic until `signal` aborts
 * or the loop is left, unless `follow` is false. Credentials come from the same variables as the commands'.
 */
export async function* subscribe<Name extends keyof Events>(
  name: Name,
  { follow = true, data = '.lotstream', ...options }: SubscribeOptions = {},
): AsyncIterable<Message<Events[Name]>> {
  const topic = topicNamed(name);
  if (!topic) throw new UsageError(`There is no topic ${name}.`);
  const log = await connect({ ...options, data }, logger);
  try {
    for await (const messages of stream(log, topic, { ...options, follow }))
      yield* messages as Message<Events[Name]>[];
  } finally {
    await log.close();
  }
}
