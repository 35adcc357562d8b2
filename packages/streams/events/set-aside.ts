import * as a from '../avro/index.js';
import type { Topic } from './topic.js';

const setAside = a.record('SetAside', "An operator's decision that readers pass over a foreign record.", {
  topic: a.string,
  partition: a.int,
  offset: a.long,
  sha256: [a.string, 'Of its value, so that no other record at that offset is ever passed over.'],
  reason: a.string,
  by: a.string,
  at: a.timestamp,
});

export const SET_ASIDE: Topic<a.Infer<typeof setAside>> = {
  name: 'lotstream.set-aside',
  key: 'topic',
  avro: setAside,
  isSinglePartition: true,
};
