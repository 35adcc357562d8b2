import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, scratch } from '../support/scratch.js';

const STALE = 'is stale: run "npm run generate"';

test('the schemas, asyncapi.yaml and the pages of the forms are what the declarations give', () => {
  const fresh = scratch();
  execFileSync(process.execPath, [join(root, 'scripts/generate.js'), fresh]);
  for (const folder of ['schemas', 'docs/forms']) {
    const names = readdirSync(join(fresh, folder));
    expect(readdirSync(join(root, folder)), `${folder} ${STALE}`).toEqual(names);
    for (const name of names) {
      const [kept, made] = [root, fresh].map((dir) => readFileSync(join(dir, folder, name), 'utf8'));
      expect(kept, `${folder}/${name} ${STALE}`).toBe(made);
    }
  }
});
