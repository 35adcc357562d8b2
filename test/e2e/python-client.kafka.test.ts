import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { POSTING, jsonLines, user } from '../support/cli.js';
import { freshPrefix, kafka, kafkaFlags } from '../support/kafka.js';
import { ledgerCsv } from '../support/records.js';
import { root } from '../support/scratch.js';
import { hasProgram } from '../support/tools.js';

const python = process.env.LOTSTREAM_TEST_PYTHON || 'python3';
const hasClient =
  kafka &&
  hasProgram(
    python,
    ['-c', 'import confluent_kafka.schema_registry.avro'],
    `pip install 'confluent-kafka[avro,schemaregistry]', and name its Python in LOTSTREAM_TEST_PYTHON`,
  );

describe.skipIf(!hasClient)("Confluent's Python client", () => {
  test('reads gl.entries through the registry, with exact amounts and dates', async () => {
    const prefix = freshPrefix();
    const me = user(kafkaFlags(prefix));
    const rows = ledgerCsv([
      ['2025-01-02', 'D1', '2000000000000000.00', '2200000000000000.00'],
      ['2025-01-15', 'D2', '-1000000000000000.00', '-1223456789012345.67'],
      ['2025-01-20', 'D3', '-1000000000000000.00', '-1099999999999999.99'],
    ]);
    await me.ok('run', me.write('rows.csv', rows), ...POSTING);

    const args = [kafka.brokers.join(), kafka.registry, `${prefix}gl.entries`, '2'];
    const { stdout } = await promisify(execFile)(python, [join(root, 'test/e2e/read_entries.py'), ...args]);
    const [gain, cent, zero] = ['123456789012345.67000000', '0.01000000', '0E-8'].map(
      (d) => `Decimal('${d}')`,
    );
    expect(jsonLines(stdout)).toMatchObject([
      {
        key: '7AB000001',
        glDate: 'datetime.date(2025, 1, 15)',
        document: 'D2',
        gain,
        lines: [
          { glAccount: '7AB000001', debit: gain, credit: zero },
          { glAccount: '7510', debit: zero, credit: gain },
        ],
      },
      {
        glDate: 'datetime.date(2025, 1, 20)',
        loss: cent,
        lines: [
          { glAccount: '7520', debit: cent, credit: zero },
          { glAccount: '7AB000001', debit: zero, credit: cent },
        ],
      },
    ]);
  });
});
