import { expect, onTestFinished } from 'vitest';
import { describeReading } from './log-conformance/reading.js';
import { describeSharing } from './log-conformance/sharing.js';
import { describeWriting } from './log-conformance/writing.js';
import { topic } from './log.js';

/** What log.ts promises. `newPlace()` gives a function that opens one and the same new log, as a process would. */
export function describeLog(newPlace) {
  async function setUp() {
    const place = newPlace();
    const open = async () => {
      const log = await place();
      onTestFinished(() => log.close());
      return log;
    };
    const log = await open();
    expect(await log.ensureTopics([topic('a', 2), topic('b')])).toEqual([]);
    return { log, open };
  }

  describeReading(setUp);
  describeWriting(setUp);
  describeSharing(setUp);
}
