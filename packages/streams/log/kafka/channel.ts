import { LotstreamError } from '../../../domain/errors/index.js';
import { Connection, type ConnectionOptions } from './connection.js';

/**
 * A connection to each broker that is needed, made again when lost. Whoever sends requests that may wait (a
 * reader, a writer, a group's member) has a channel of its own, so that nobody waits behind them.
 */
export class Channel {
  private readonly connections = new Map<string, Connection>();
  isOpen = true;

  constructor(
    private readonly options: ConnectionOptions,
    private readonly onClose: () => void,
  ) {}

  checkIsOpen(): void {
    if (!this.isOpen) throw new LotstreamError('The connection to Kafka has been closed.');
  }

  async to(address: string): Promise<Connection> {
    this.checkIsOpen();
    let connection = this.connections.get(address);
    if (!connection || connection.isLost) {
      this.connections.set(address, (connection = new Connection(address, this.options)));
    }
    await connection.ready;
    return connection;
  }

  close(): void {
    this.isOpen = false;
    for (const connection of this.connections.values()) connection.close();
    this.onClose();
  }
}
