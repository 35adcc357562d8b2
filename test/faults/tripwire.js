// Loaded with `node --import` into the real command. It watches the requests that go out to Kafka and sends the
// process a signal at a chosen point of a transaction, so that a fault lands where a test wants it on any machine.
import { writeSync } from 'node:fs';
import { Socket } from 'node:net';

const { topic, moment, signal } = JSON.parse(process.env.TRIPWIRE);
const PRODUCE = 0;
const END_TRANSACTION = 26;

/** By transactional id, the partitions of `topic` that the open transaction has written to. */
const written = new Map();
const { write } = Socket.prototype;

Socket.prototype.write = function (bytes, ...rest) {
  const request = Buffer.isBuffer(bytes) && parse(bytes);
  const partitions = request && (written.get(request.id) ?? new Set());
  if (request?.topic?.endsWith(topic)) {
    // A partition has one request in flight at a time, so the broker holds the first part and lacks this one.
    if (moment === 'in mid-send' && partitions.has(request.partition)) trip(request.partition);
    written.set(request.id, partitions.add(request.partition));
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
  return { kind, id, topic: string(), partition: bytes.readInt32BE(at + 4) };
}
