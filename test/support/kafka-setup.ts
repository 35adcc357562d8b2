import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePorts, startLocalKafka, stopLocalKafka } from '../../packages/local-kafka/index.js';
import { hasProgram } from './tools.js';

const HOW_TO_GET = '"apt-get install default-jre-headless maven" or "brew install maven" (Java 17 or newer)';

/** One real broker and registry for all Kafka tests. LOTSTREAM_TEST_KAFKA="brokers|registry" names a running pair. */
export default async function setup({ provide }) {
  if (process.env.LOTSTREAM_TEST_KAFKA) {
    const [brokers, registry] = process.env.LOTSTREAM_TEST_KAFKA.split('|');
    provide('kafka', { brokers: brokers.split(','), registry });
    return undefined;
  }
  if (!hasProgram('java', ['-version'], HOW_TO_GET) || !hasProgram('mvn', ['-version'], HOW_TO_GET))
    return undefined;

  const dir = mkdtempSync(join(tmpdir(), 'lotstream-kafka-'));
  const onProgress = (message) => process.stderr.write(`${message}\n`);
  const ports = { port: await freePorts(), registryPort: await freePorts() };
  provide('kafka', await startLocalKafka({ dir, ...ports, onProgress }));
  return async () => {
    await stopLocalKafka({ dir });
    rmSync(dir, { recursive: true, force: true });
  };
}
