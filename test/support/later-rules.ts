import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Client } from '../../packages/books/commands/index.js';
import { postedViews, verifyDifferences } from '../../packages/books/queries/index.js';
import { RULES_VERSION } from '../../packages/streams/events/index.js';
import { Pipeline } from '../../packages/streams/pipeline/index.js';
import { ingestPath } from '../../services/ingestor/files.js';
import { rawTopicIngestor } from '../../services/ingestor/raw-topic.js';
import { upgradeLog } from '../../services/ingestor/upgrade.js';
import { journalWriter } from '../../services/journal-writer/index.js';
import { lotEngine } from '../../services/lot-engine/index.js';
import { FINAL, quiet } from './embedded.js';
import { fiveRows } from './little-ledgers.js';
import { ledgerCsv } from './records.js';
import { scratch } from './scratch.js';

/** The next release, as made up here: it knows gold, and takes a cent off the base amount of every document D3. */
const release = vi.hoisted(() => ({ isLater: false }));

vi.mock('../../packages/domain/money/currencies.js', async (importOriginal) => {
  const real = await importOriginal();
  return {
    ...real,
    placesOf: (code, extra) => (code === 'XAU' && release.isLater ? 3 : real.placesOf(code, extra)),
  };
});

vi.mock('../../packages/sources/tables/movements.js', async (importOriginal) => {
  const real = await importOriginal();
  const changed = (row) =>
    release.isLater && row.document === 'D3' ? { ...row, baseAmount: row.baseAmount + 10n ** 6n } : row;
  return { ...real, fromLedgerRow: (row, origin) => real.fromLedgerRow(changed(row), origin) };
});

export function laterRulesOn(openLog) {
  test('a log that was posted under one version of the rules is adjusted under the next, once', async () => {
    const dataDir = scratch();
    const log = await openLog(dataDir);
    const services = { ingestor: rawTopicIngestor({}), lotEngine, journalWriter };
    async function open(rulesVersion) {
      release.isLater = rulesVersion > RULES_VERSION;
      const pipeline = await Pipeline.open({ log, dataDir, logger: quiet, partitions: 2, rulesVersion });
      await upgradeLog(pipeline, {}, { by: 'test', at: new Date(0).toISOString(), reason: null });
      const client = new Client(pipeline, services, { timeoutMs: 60_000 });
      const run = async (options) =>
        (await (await client.run(options)).readEntries())
          .map(({ document, gain }) => `${document} ${gain / 10n ** 6n}`)
          .sort();
      async function drop(name, content) {
        writeFileSync(join(dataDir, name), content);
        await ingestPath(pipeline, {}, join(dataDir, name));
      }
      return { pipeline, run, drop };
    }

    const earlier = await open(RULES_VERSION);
    const gold = { account: '7AB000002', currency: 'XAU' };
    await earlier.drop('euro.csv', fiveRows());
    await earlier.drop(
      'gold.csv',
      ledgerCsv([
        ['2025-01-02', 'G1', '2.5', '5000.00', gold],
        ['2025-01-09', 'G2', '-2.5', '-5020.00', gold],
      ]),
    );
    expect(await earlier.run(FINAL)).toEqual(['D3 5600', 'D4 0', 'D5 600']);
    // Its engine never gets to this file.
    await earlier.drop('late.csv', ledgerCsv([['2025-01-28', 'D6', '-400.00', '-430.00']]));

    const later = await open(RULES_VERSION + 1);
    const due = ['D3 -1', 'D6 1000', 'G2 2000'];
    expect(await later.run({})).toEqual(due);
    let posted = 0;
    for await (const entry of postedViews(later.pipeline)) posted += Number(entry.kind === 'realized');
    expect(posted).toBe(3);
    rmSync(join(dataDir, 'stores'), { recursive: true });
    const again = await open(RULES_VERSION + 1);
    expect([await again.run(FINAL), await again.run(FINAL)]).toEqual([due, []]);
    expect(await verifyDifferences(again.pipeline)).toMatchObject({ differences: 3, discrepancies: [] });
    await expect(open(RULES_VERSION)).rejects.toThrow(`rules of version ${RULES_VERSION + 1}`);
  });
}
