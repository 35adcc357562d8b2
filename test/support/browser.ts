import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { eventually } from './cli.js';
import { hasProgram } from './tools.js';

export const hasChromium = hasProgram('chromium', ['--version'], 'apt-get install chromium');

export async function launch() {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
  const quiet = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'].map(
    (what) => `--disable-${what}`,
  );
  const browser = await chromium.launch({ executablePath, args: [...quiet, '--no-first-run'] });
  onTestFinished(() => browser.close());
  return browser;
}

/** A page with cookies of its own. Its faults, and its requests to anywhere but `origins`, are collected in `troubles`. */
export async function browse(browser, origins, options = {}) {
  const page = await browser.newPage({ baseURL: origins[0], ...options });
  page.setDefaultTimeout(90_000);
  const troubles = [];
  page.on('pageerror', (error) => troubles.push(error.message));
  page.on(
    'console',
    (message) => /Content Security Policy/.test(message.text()) && troubles.push(message.text()),
  );
  page.on(
    'request',
    (request) =>
      /^(data:|blob:)/.test(request.url()) ||
      origins.includes(new URL(request.url()).origin) ||
      troubles.push(request.url()),
  );
  const shows = (text) =>
    eventually(async () => (await page.innerText('body')).replace(/\s+/g, ' ')).toContain(text);
  const follow = (name) => page.getByRole('link', { name }).first().click();
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  return { page, troubles, shows, follow, press };
}
