import { expect, test } from 'vitest';
import { FORMS } from '../../packages/sources/pershing/index.js';
import { jsonLines, user } from '../support/cli.js';
import { expectSampleValues } from '../support/forms.js';
import { fixture } from '../support/scratch.js';

test('decode prints every value of the sample of every form', async () => {
  const records = jsonLines(
    await user().ok('decode', ...FORMS.map((form) => fixture('forms', `${form}.dat`))),
  );
  expect(new Set(records.map(({ form }) => form))).toEqual(new Set(FORMS));
  for (const form of FORMS)
    expectSampleValues(
      form,
      records.filter((record) => record.form === form),
    );
});
