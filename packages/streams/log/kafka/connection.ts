import type { Socket } from 'node:net';
import { TLSSocket } from 'node:tls';
import { LotstreamError, codeOf, messageOf } from '../../../domain/errors/index.js';
import { ConnectionLost, typeOf } from './errors.js';
import { Broker, ConnectionPool, type RequestQueue, openSocket } from './kafkajs.js';
import { type Sasl, forKafkajs } from './sasl.js';

const CONNECT_MS = 8_000;
const REQUEST_MS = 15_000;

export interface ConnectionOptions {
  /** PEM text. An empty object turns TLS on with the system's authorities. */
  readonly tls?: { readonly ca?: string; readonly cert?: string; readonly key?: string };
  readonly sasl?: Sasl;
  /** What the brokers' logs and quotas know us by. */
  readonly clientId?: string;
}

/** kafkajs would log requests, and through KAFKAJS_LOG_LEVEL their contents. We report errors ourselves. */
const nothing = () => undefined;
const silent = { namespace: () => silent, debug: nothing, info: nothing, warn: nothing, error: nothing };

/** One socket to one broker, which answers its requests one at a time. Once lost it is never used again. */
export class Connection {
  readonly ready: Promise<void>;
  private readonly broker: Broker;
  private readonly waiting = new Set<(error: Error) => void>();
  private socket?: Socket;
  private loss?: Error;
  private isLoggedIn = false;

  constructor(
    readonly address: string,
    { tls, sasl, clientId = 'lotstream' }: ConnectionOptions,
  ) {
    const colon = address.lastIndexOf(':');
    const connectionPool = new ConnectionPool({
      host: address.slice(0, colon).replace(/^\[(.*)]$/, '$1'),
      port: Number(address.slice(colon + 1)),
      ssl: tls,
      sasl: sasl && forKafkajs(sasl),
      clientId,
      logger: silent,
      socketFactory: (target: object) => this.open(target),
      connectionTimeout: 2 * CONNECT_MS,
      enforceRequestTimeout: false,
      // With its default of 10 s, kafkajs logs in again before every request once a token is that close to expiry.
      reauthenticationThreshold: 1000,
    });
    for (const { requestQueue } of connectionPool.pool) sleepWhenIdle(requestQueue);
    this.broker = new Broker({ connectionPool, logger: silent });
    this.ready = this.call((broker) => broker.connect(), CONNECT_MS)
      .then(() => void (this.isLoggedIn = true))
      .catch((error: unknown) => {
        this.close();
        throw isRefusedLogin(error)
          ? new LotstreamError(`Kafka at ${address} refused the login. ${messageOf(error)}`)
          : error;
      });
  }

  get isLost(): boolean {
    return this.loss !== undefined;
  }

  call<T>(request: (broker: Broker) => Promise<T>, timeoutMs = REQUEST_MS): Promise<T> {
    if (this.loss) return Promise.reject(this.loss);
    return new Promise((resolve, reject) => {
      const giveUp = () => {
        // The time that a quota makes a request wait is no sign of an outage.
        const throttled = this.broker.connectionPool.pool.map(
          ({ requestQueue }) => requestQueue.throttledUntil,
        );
        const leftMs = Math.max(...throttled) + timeoutMs - Date.now();
        if (leftMs > 0) timer = setTimeout(giveUp, leftMs);
        else this.close(`no answer in ${timeoutMs / 1000} s`);
      };
      let timer = setTimeout(giveUp, timeoutMs);
      const forget = () => {
        clearTimeout(timer);
        this.waiting.delete(fail);
      };
      const fail = (error: Error) => {
        forget();
        reject(error);
      };
      this.waiting.add(fail);
      const onError = (error: Error) => {
        // A broker hangs up on a second login within a second. A new connection does not have that limit.
        if (this.isLoggedIn && typeOf(error) === 'ILLEGAL_SASL_STATE') this.close('its login has expired');
        else reject(error);
      };
      request(this.broker).then(resolve, onError).finally(forget);
    });
  }

  /** Requests that are under way fail at once. */
  close(why = 'the connection was closed'): void {
    this.lose(new ConnectionLost(`Kafka at ${this.address} is not reachable (${why})`));
  }

  private lose(error: Error): void {
    if (this.loss) return;
    this.loss = error;
    for (const fail of this.waiting) fail(error);
    this.socket?.destroy(error);
  }

  private open(target: object): Socket {
    if (this.loss) throw this.loss;
    let socket: Socket;
    try {
      socket = this.socket = openSocket(target).setNoDelay();
    } catch (error) {
      this.lose(new LotstreamError(`The TLS certificate or key cannot be used: ${messageOf(error)}`));
      throw error;
    }
    socket.on('end', () => this.close('it closed the connection'));
    return socket.on('error', (error) => {
      if (isRefusedTls(socket, error)) {
        this.lose(new LotstreamError(`TLS with Kafka at ${this.address} failed: ${error.message.trim()}`));
      }
      this.close(codeOf(error) ?? error.message);
    });
  }
}

const isRefusedTls = (socket: Socket, error: Error) =>
  (socket instanceof TLSSocket && Boolean(socket.authorizationError)) || codeOf(error)?.startsWith('ERR_SSL');

const isRefusedLogin = (error: unknown) =>
  (error instanceof Error && error.name === 'KafkaJSSASLAuthenticationError') ||
  typeOf(error)?.includes('SASL');

/** As kafkajs has it, the queue sets itself a timer of 1 ms for ever, whether or not anything waits in it. */
function sleepWhenIdle(queue: RequestQueue): void {
  const schedule = queue.scheduleCheckPendingRequests.bind(queue);
  queue.scheduleCheckPendingRequests = () => {
    if (queue.pending.length > 0) schedule();
  };
}
