import { firm } from '../support/embedded.js';
import { testSnapshots } from '../support/snapshots.js';

testSnapshots(firm);
