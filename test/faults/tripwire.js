// Loaded with `node --import` into the real command. It watches the requests that go out to Kafka and sends the
// process a signal at a chosen point of a transaction, so that a fault lands where a test wants it on any machine.
import { writeSync } from 'node:fs';
import { Socket } from 'node:net';

const { topic, moment, signal } = JSON.parse(process.env.TRIPWIRE);
const PRODUCE = 0;
const END_TRANSACTION = 26;
/** Where a record batch has its base sequence number. */
const SEQUENCE_AT = 53;

/** By transactional id, the first sequence number that the open transaction sent to each partition of `topic`. */
const written = new Map();
const { write } = Socket.prototype;

Socket.prototype.write = function (bytes, ...rest) {
  const request = Buffer.isBuffer(bytes) && parse(bytes);
  const partitions = request && (written.get(request.id) ?? new Map());
  if (request?.topic?.endsWith(topic)) {
    // A partition has one request in flight at a time, so the broker holds the first part and lacks this one.
    // The same sequence number is only a retry, as when a new topic has no leader yet.
    const first = partitions.get(request.partition) ?? request.sequence;
    if (moment === 'in mid-send' && request.sequence > first) trip(request.partition);
    written.set(request.id, partitions.set(request.partition, first));
  } else if (request?.kind === END_TRANSACTION && written.delete(request.id)) {
    if (moment === 'before its commit') trip();
    if (moment === 'after its commit') this.prependOnceListener('data', () => trip());
  }
  return write.call(this, bytes, ...rest);
};

function trip(partition) {
  Socket.prototype.write = write;
  writeSync(2, `${JSON.stringify({ msg: 'tripped', signal, partition })}\n`);
  process.kill(process.pid, signal);
}

function parse(bytes) {
  if (bytes.length < 16 || bytes.readInt32BE(0) !== bytes.length - 4) return undefined;
  const kind = bytes.readInt16BE(4);
  if (kind !== PRODUCE && kind !== END_TRANSACTION) return undefined;
  let at = 12;
  const string = () => {
    const length = Math.max(0, bytes.readInt16BE(at));
    return bytes.toString('utf8', at + 2, (at += 2 + length));
  };
  string(); // The client's id.
  const id = string();
  if (kind === END_TRANSACTION) return { kind, id };
  at += 10; // Acks, timeout and the number of topics.
  const name = string();
  at += 4; // The number of partitions. The first one's number and size follow, and then its batch.
  return {
    kind,
    id,
    topic: name,
    partition: bytes.readInt32BE(at),
    sequence: bytes.readInt32BE(at + 8 + SEQUENCE_AT),
  };
}
