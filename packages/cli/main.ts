#!/usr/bin/env node
import { CommanderError } from 'commander';
import { LotstreamError, codeOf, messageOf } from '../domain/errors/index.js';
import { EXIT, say } from './output.js';
import { program } from './program.js';

// A reader such as `head` that has seen enough is no failure.
process.stdout.on('error', (error) => {
  if (codeOf(error) !== 'EPIPE') say(`Cannot write the output: ${messageOf(error)}`);
  process.exit(codeOf(error) === 'EPIPE' ? undefined : EXIT.failure);
});

try {
  await program().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
  } else {
    const isExpected = error instanceof LotstreamError || codeOf(error) !== undefined;
    say(!isExpected && error instanceof Error ? (error.stack ?? error.message) : messageOf(error));
    process.exitCode = error instanceof LotstreamError ? error.exitCode : EXIT.failure;
  }
}
