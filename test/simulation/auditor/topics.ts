// The auditor imports nothing from the product. It decodes with avsc, and knows the rules from the docs.
import avsc from 'avsc';

const NAMES = [
  ...['fx.movements', 'fx.differences', 'gl.entries', 'gl.proofs', 'gl.runs', 'lotstream.audit'],
  ...['ingest.files', 'ledger.rows', 'pershing.gact', 'pershing.gact.dead'],
];

const types = new Map();

/** Every topic's events by partition. Amounts are bigints of 10^-8, and dates are days since 1970. */
export async function readTopics(log) {
  const topics = {};
  for (const name of NAMES) {
    topics[name] = [];
    for (let partition = 0; partition < (await log.partitions(name)); partition++) {
      const events = (topics[name][partition] = []);
      const { end } = await log.bounds(name, partition);
      for await (const { records } of log.read(name, partition, { from: 0, until: end })) {
        for (const { value } of records) {
          const schema = await log.registry.schema(value.readUInt32BE(1));
          if (!types.has(schema)) types.set(schema, avsc.Type.forSchema(JSON.parse(schema)));
          const decoded = types.get(schema).fromBuffer(value.subarray(5));
          events.push(plain(decoded.event?.unwrap() ?? { ...decoded, fields: null }));
        }
      }
    }
  }
  return topics;
}

function plain(value) {
  if (Buffer.isBuffer(value)) return BigInt.asIntN(8 * value.length, BigInt(`0x${value.toString('hex')}`));
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, plain(field)]));
}
