import { onTestFinished } from 'vitest';
import { openEmbeddedLog } from '../../packages/streams/log/embedded/index.js';
import { laterRulesOn } from '../support/later-rules.js';

laterRulesOn(async (dir) => {
  const log = await openEmbeddedLog(dir);
  onTestFinished(() => log.close());
  return log;
});
