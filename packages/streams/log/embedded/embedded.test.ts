import { describeLog } from '../../../../test/support/log-conformance.js';
import { scratch } from '../../../../test/support/scratch.js';
import { openEmbeddedLog } from './index.js';

describeLog(() => {
  const dir = scratch();
  return () => openEmbeddedLog(dir);
});
