/** The real readers, engine and store without a log between them, which makes thousands of histories affordable. */
import { createHash } from 'node:crypto';
import { openQuestions, recordsOfFile } from '../../packages/books/queries/index.js';
import { Engine } from '../../packages/books/valuation/engine.js';
import { BOOKS_FORMAT, Books, isBlocked } from '../../packages/books/valuation/index.js';
import { MOVEMENTS, RULES_VERSION } from '../../packages/streams/events/index.js';
import { StoreSlots } from '../../packages/streams/store/index.js';
import { openMessages } from '../../services/ingestor/messages.js';
import { split } from '../../services/ingestor/split.js';

const base = { code: 'USD', places: 2 };
const pipeline = { base, now: () => new Date(0), channel: async ({ name }) => ({ topic: name }) };

export const idOf = ({ content, isLone }) =>
  createHash('sha256')
    .update(isLone ? content.slice(0, -1) : content)
    .digest('hex')
    .slice(0, 32);

/** The events that a delivery puts on `fx.movements`. */
export async function eventsOf(delivery) {
  const events = [];
  const mark = ({ topic }, event) => topic === MOVEMENTS.name && events.push(event);
  const outbox = { mark, put: (channel, _, event) => mark(channel, event), drain: async () => undefined };
  const bytes = Buffer.from(delivery.content);
  const source = {
    name: 'file',
    head: bytes,
    bytes: async function* () {
      yield bytes;
    },
  };
  if (delivery.isLone) (await openMessages(pipeline, {}))(outbox, delivery.content.slice(0, -1), 'message');
  else await split(pipeline, {}, { source, fileId: idOf(delivery) }, outbox, {});
  return events;
}

export function openBooks(dir) {
  const books = new Books(new StoreSlots(dir, 'books', BOOKS_FORMAT).open({ fresh: true }), base);
  const engine = new Engine(books, RULES_VERSION);
  /** The latest revision of each difference. */
  const differences = new Map();
  let offset = 0;
  function apply(event) {
    for (const output of engine.apply(event, offset++) ?? []) if (output) differences.set(output.id, output);
  }
  apply({ type: 'opened', rulesVersion: RULES_VERSION });
  function ledgers() {
    engine.save(true);
    return [...books.ledgers({ account: null, currency: null })];
  }
  return {
    apply,
    differences,
    ledgers,
    isBlocked: (ledger) => isBlocked(books, ledger),
    /** With the records that each shows. */
    questions() {
      const shown = ledgers().flatMap(({ state }) =>
        [...state.exceptions.forwards()].flatMap(({ question }) => question ?? []),
      );
      return openQuestions([books]).map((open) => ({ ...shown.find(({ id }) => id === open.id), ...open }));
    },
    answer: (question, choice) => apply({ type: 'answer', questions: [question], choice }),
    recordsOf: (fileId) => recordsOfFile([books], fileId),
    close: () => books.store.close(),
  };
}
