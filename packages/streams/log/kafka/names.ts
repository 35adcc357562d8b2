import { UsageError } from '../../../domain/errors/index.js';
import type { WriterName } from '../log.js';

/** Everything that we name in Kafka and in the registry. All of it starts with the prefix, as ACLs like it. */
export class Names {
  constructor(private readonly prefix: string) {
    if (!/^[\w.-]{0,200}$/.test(prefix)) {
      throw new UsageError(
        'A topic prefix may hold only letters, digits, ".", "_" and "-", and 200 at most.',
      );
    }
  }

  topic = (name: string): string => this.prefix + name;
  subject = (topic: string): string => `${this.prefix}${topic}-value`;
  group = (service: string): string => `${this.prefix}lotstream.${service}`;
  writer = ({ service, partition }: WriterName): string => `${this.prefix}lotstream.${service}.${partition}`;
  isWriter = (id: string): boolean => id.startsWith(`${this.prefix}lotstream.`);
}
