/** Only these are read one partition at a time, so only here can a process stop in mid-read. */
const STEPPED_READS = [
  'fx.movements',
  'fx.differences',
  'pershing.gact.raw',
  'ingest.files',
  'lotstream.audit',
];

/**
 * One process's view of the real log: it stops at every step, and fetches end anywhere. With a `stride` of 2,
 * every other offset holds no record, as where Kafka has a transaction marker.
 */
export function steppedLog(log, process, chance, stride) {
  let isInTransaction = false;
  const outsideTransactions =
    (write) =>
    (...args) => {
      if (isInTransaction)
        throw new Error('On the embedded log, this write would wait for its own transaction.');
      return write(...args);
    };
  return {
    registry: { ...log.registry, register: outsideTransactions(log.registry.register) },
    ensureTopics: outsideTransactions((topics) => log.ensureTopics(topics)),
    partitions: (topic) => log.partitions(topic),
    identity: () => log.identity(),
    bounds: async (topic, partition) => ({
      start: 0,
      end: stride * (await log.bounds(topic, partition)).end,
    }),

    async checkpoint(name) {
      const offset = await log.checkpoint(name);
      await process.step('checkpoint read');
      return offset;
    },

    async *read(topic, partition, { from, until }) {
      const records = [];
      const range = { from: Math.ceil(from / stride), until: Math.ceil(until / stride) };
      for await (const fetch of log.read(topic, partition, range))
        for (const record of fetch.records)
          records.push(Object.create(record, { offset: { value: stride * record.offset } }));
      for (let next = from; next < until;) {
        const start = next;
        next = chance.oneIn(2) ? until : chance.between(next + 1, until);
        if (STEPPED_READS.includes(topic)) await process.step('fetched');
        yield { records: records.filter(({ offset }) => offset >= start && offset < next), next };
      }
    },

    async writer(name) {
      await process.step('before fencing');
      const writer = await log.writer(name);
      await process.step('after fencing');
      return {
        transact(work) {
          isInTransaction = true;
          return transact(writer, process, chance, work).finally(() => (isInTransaction = false));
        },
        close: () => writer.close(),
      };
    },
  };
}

/** The real transaction opens only at the commit, since a process frozen inside it would lock out all others. */
async function transact(writer, process, chance, work) {
  const appended = [];
  let checkpoint;
  const sendTo = async (transaction) => {
    for (const batch of appended) await transaction.append(...batch);
    if (checkpoint !== undefined) transaction.checkpoint(checkpoint);
  };
  try {
    await work({
      async append(...batch) {
        appended.push(batch);
        if (chance.oneIn(2)) await process.step('in mid-append');
      },
      checkpoint: (offset) => void (checkpoint = offset),
    });
    await process.step('before the commit');
  } catch (error) {
    // The real log gets all that was appended, and must show none of it.
    await writer.transact((transaction) => sendTo(transaction).then(() => Promise.reject(error)));
    throw error;
  }
  await writer.transact(sendTo);
  // An outage here is a commit that goes unanswered; a kill falls between the log's commit and the store's.
  await process.step('after the commit');
}
