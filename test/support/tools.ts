import { spawnSync } from 'node:child_process';

/**
 * Whether an outside program answers. Without it the caller skips its tests, and we say how to get it;
 * under CI=true nothing may be skipped.
 */
export function hasProgram(command, args, howToGet) {
  if (spawnSync(command, args, { stdio: 'ignore' }).status === 0) return true;
  const message = `${command} is missing or incomplete, so the tests that need it are skipped. To get it: ${howToGet}`;
  if (process.env.CI === 'true') throw new Error(`${message} (with CI=true this is a failure)`);
  process.stderr.write(`${message}\n`);
  return false;
}
