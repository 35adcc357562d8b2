import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { fixture, root } from '../support/scratch.js';

let today;
beforeAll(() => {
  today = JSON.parse(
    execFileSync(process.execPath, [join(root, 'test/support/surface.js')], { encoding: 'utf8' }),
  );
});

describe.for(readdirSync(fixture('released')))('of what released/%s lists', (release) => {
  const released = JSON.parse(readFileSync(fixture('released', release), 'utf8'));
  test.for(Object.keys(released))('none of the %s has gone', (kind) => {
    expect(released[kind].length).toBeGreaterThan(10);
    expect(released[kind].filter((name) => !today[kind].includes(name))).toEqual([]);
  });
});
