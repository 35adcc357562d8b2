import * as a from '../avro/index.js';
import { author } from './controls.js';
import type { Topic } from './topic.js';

/** Raise it with any change that derives or values the same input differently. Every log is then upgraded once. */
export const RULES_VERSION = 2;

const upgrade = a.record('UpgradeNote', 'The log has been brought to later rules.', {
  from: a.int,
  to: a.int,
  author,
});

/** Written with the upgrade marks on `fx.movements`, so that a command can learn the version without reading those. */
export const UPGRADES: Topic<a.Infer<typeof upgrade>> = {
  name: 'lotstream.upgrades',
  key: 'none',
  avro: upgrade,
  isSinglePartition: true,
};
