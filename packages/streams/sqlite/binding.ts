import { createRequire } from 'node:module';
import type * as Sqlite from '@photostructure/sqlite';
import { LotstreamError, messageOf } from '../../domain/errors/index.js';

export type Binding = typeof Sqlite;

const require = createRequire(import.meta.url);

/** Its binaries are in the npm package and serve every Node from 20 on, so installing needs no compiler. */
export const bindingPath = (): string => require.resolve('@photostructure/sqlite');

let binding: Binding | undefined;

export function loadBinding(): Binding {
  try {
    return (binding ??= require(bindingPath()) as Binding);
  } catch (error) {
    throw new LotstreamError(
      `SQLite cannot be loaded: ${messageOf(error).split('\n')[0]}. Its binaries are for x64 and arm64, on macOS, ` +
        'Windows, and Linux with musl or glibc 2.29 or later. Elsewhere, install a C++ compiler and run ' +
        '"npm rebuild @photostructure/sqlite --ignore-scripts=false".',
      { cause: error },
    );
  }
}
