import { firm } from '../support/embedded.js';
import { openTestLog } from '../support/kafka.js';
import { testSnapshots } from '../support/snapshots.js';

testSnapshots(async (options) => firm({ ...options, log: await openTestLog() }));
