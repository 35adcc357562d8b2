import { test } from 'vitest';
import { FORMS } from '../../packages/sources/pershing/index.js';
import { user } from '../support/cli.js';
import { expectSampleValues } from '../support/forms.js';
import { kafka, kafkaFlags } from '../support/kafka.js';
import { fixture } from '../support/scratch.js';

test.skipIf(!kafka)('every value of the sample of every form survives Kafka and the registry', async () => {
  const me = user(kafkaFlags());
  await me.ok('ingest', ...FORMS.map((form) => fixture('forms', `${form}.dat`)), '--partitions', '2');
  for (const form of FORMS) expectSampleValues(form, await me.events(`pershing.${form.toLowerCase()}`));
});
