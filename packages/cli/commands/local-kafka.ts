import { join } from 'node:path';
import { startLocalKafka, stopLocalKafka } from '../../local-kafka/index.js';
import { print, say } from '../output.js';
import type { Action } from '../program.js';

interface Flags {
  readonly dir?: string;
  readonly port?: number;
  readonly registryPort?: number;
  readonly nodes?: '1' | '3';
}

export const localKafka: Action<Flags> = async ({ address }, flags, [action]) => {
  const { dir = join(address.data, 'kafka'), port = 9092, registryPort = 8081 } = flags;
  if (action === 'stop') {
    say(
      (await stopLocalKafka({ dir }))
        ? `Stopped. Topics and schemas are kept in ${dir}.`
        : `Nothing is running from ${dir}.`,
    );
    return undefined;
  }
  const nodes = flags.nodes && ({ 1: 1, 3: 3 } as const)[flags.nodes];
  const { brokers, registry } = await startLocalKafka({ dir, port, registryPort, nodes, onProgress: say });
  say('Kafka and the registry are up. Add these flags to any command:');
  await print([`--brokers ${brokers.join(',')} --registry ${registry}\n`]);
  return undefined;
};
