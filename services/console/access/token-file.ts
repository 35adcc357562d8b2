import { randomBytes } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { UsageError, codeOf } from '../../../packages/domain/errors/index.js';
import { secret } from '../../../packages/streams/log/index.js';

/** Long enough that guessing needs no limit on attempts. */
const SHORTEST = 16;

/** The token from the environment, else the one kept in the data folder, which is made the first time. */
export function loadToken(dataDir: string, env = process.env): { token: string; path?: string } {
  const given = secret('CONSOLE_TOKEN', env);
  if (given !== undefined) return { token: checked(given, 'LOTSTREAM_CONSOLE_TOKEN') };
  const path = resolve(dataDir, 'console-token');
  if (!existsSync(path)) create(path);
  return { token: checked(readFileSync(path, 'utf8'), path), path };
}

/** Linked into place, so that neither a crash nor a second console can leave half a token. */
function create(path: string): void {
  const draft = `${path}.${randomBytes(6).toString('hex')}`;
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  writeFileSync(draft, `${randomBytes(24).toString('base64url')}\n`, {
    mode: 0o600,
    flag: 'wx',
    flush: true,
  });
  try {
    linkSync(draft, path);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
  } finally {
    rmSync(draft);
  }
}

function checked(text: string, origin: string): string {
  const token = text.trim();
  if (token.length >= SHORTEST) return token;
  throw new UsageError(`The console's token in ${origin} needs at least ${SHORTEST} characters.`);
}
