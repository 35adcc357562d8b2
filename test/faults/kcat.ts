// Reads topics with none of our code: kcat for the bytes, the registry for the schemas and plain avsc to decode.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import avro from 'avsc';
import { kafka } from '../support/kafka.js';
import { hasProgram } from '../support/tools.js';

export const hasKcat =
  Boolean(kafka) && hasProgram('kcat', ['-V'], '"apt-get install kcat" or "brew install kcat"');

function kcat({ brokers, prefix }, topic, args) {
  const place = ['-q', '-b', brokers.join(), '-t', prefix + topic];
  return promisify(execFile)('kcat', [...place, ...args], { encoding: 'buffer', maxBuffer: 2 ** 30 });
}

/** One record for each line. */
export async function produce(log, topic, partition, lines) {
  const settings = ['-X', 'enable.idempotence=true', '-X', 'message.timeout.ms=0', '-m', '120'];
  const sending = kcat(log, topic, ['-P', '-E', '-p', String(partition), ...settings]);
  sending.child.stdin.end(lines);
  await sending;
}

async function consume(log, topic, isolation, format) {
  const settings = ['-X', `isolation.level=${isolation}`, '-X', 'fetch.wait.max.ms=10'];
  return (await kcat(log, topic, ['-C', '-o', 'beginning', '-e', ...settings, '-f', format])).stdout;
}

/** How many records readers see, and how many more the broker holds in transactions that are open or aborted. */
export async function count(log, topic) {
  const committed = (await consume(log, topic, 'read_committed', '.')).length;
  return { committed, hidden: (await consume(log, topic, 'read_uncommitted', '.')).length - committed };
}

/** The committed events, partition after partition, with decimals as bigints. */
export async function events(log, topic) {
  const bytes = await consume(log, topic, 'read_committed', '%p %S\n%s');
  const types = new Map();
  const partitions = [];
  for (let at = 0; at < bytes.length;) {
    const start = bytes.indexOf('\n', at) + 1;
    const [partition, size] = bytes.toString('latin1', at, start).split(' ').map(Number);
    const id = bytes.readUInt32BE(start + 1);
    if (!types.has(id)) types.set(id, await typeOf(log, id));
    at = start + size;
    (partitions[partition] ??= []).push(types.get(id).fromBuffer(bytes.subarray(start + 5, at)));
  }
  return partitions.flat();
}

class Decimal extends avro.types.LogicalType {
  _fromValue(bytes) {
    return BigInt.asIntN(8 * bytes.length, BigInt(`0x${bytes.toString('hex')}`));
  }
}

async function typeOf({ registry }, id) {
  const { schema } = await (await fetch(`${registry}/schemas/ids/${id}`)).json();
  return avro.Type.forSchema(JSON.parse(schema), { logicalTypes: { decimal: Decimal } });
}
