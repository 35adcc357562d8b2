import { Agent as HttpAgent, type ClientRequest, type IncomingMessage } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { createRequire } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import type {
  SchemaRegistryAPIClient,
  SchemaRegistryAPIClientArgs,
} from '@kafkajs/confluent-schema-registry/dist/api/index.js';
import { LotstreamError, UsageError, messageOf } from '../../../domain/errors/index.js';
import { UnavailableError } from '../log.js';
import { retry } from './retry.js';

/**
 * The client's HTTP layer. The class above it gives schemas back without their logical types, and will not register
 * under a subject whose compatibility an operator has chosen.
 */
const { default: createClient } = createRequire(import.meta.url)(
  '@kafkajs/confluent-schema-registry/dist/api',
) as {
  default: (options: SchemaRegistryAPIClientArgs) => SchemaRegistryAPIClient;
};

const REQUEST_MS = 8_000;
const LONGEST_RETRY_AFTER_MS = 60_000;

export interface RegistryOptions {
  readonly registry: string;
  readonly registryAuth?: { readonly username: string; readonly password: string };
  /** Called for every request. */
  readonly registryToken?: () => Promise<string>;
}

type Call = SchemaRegistryAPIClient['Subject']['all'];

/** A request that failed. It keeps no cause, which could hold a password. */
class Failure extends Error {
  /** @param status Undefined if nothing answered. */
  constructor(
    message: string,
    readonly status: number | undefined,
  ) {
    super(message);
  }
}

/** Requests to the registry, with their timeouts, retries and explanations. */
export class RegistryClient {
  readonly title: string;
  readonly api: SchemaRegistryAPIClient;
  private readonly agent: HttpAgent;
  /** By request id. The client hides a failure's headers, and gives status 400 where nothing answered. */
  private readonly responses = new Map<string, IncomingMessage | undefined>();
  private requests = 0;
  private hasAnswered = false;

  constructor(
    private readonly options: RegistryOptions,
    readonly patienceMs: number,
  ) {
    const url = URL.canParse(options.registry) ? new URL(options.registry) : undefined;
    if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search) {
      throw new UsageError(
        "The schema registry's address must be an http:// or https:// URL, without credentials.",
      );
    }
    const host = url.href.replace(/\/+$/, '');
    this.title = `The schema registry at ${host}`;
    const settings = { keepAlive: true, timeout: 5_000 };
    this.agent = url.protocol === 'https:' ? new HttpsAgent(settings) : new HttpAgent(settings);
    this.watchResponses();
    this.api = createClient({
      host,
      auth: options.registryAuth,
      agent: this.agent,
      clientId: 'lotstream',
      retry: { retries: 0 },
    });
  }

  /** The response's body, or what `instead` has for its status. */
  async ask(
    call: Call,
    request: object,
    instead: Record<number, unknown>,
    patienceMs = this.patienceMs,
  ): Promise<unknown> {
    const isPassing = (error: unknown) =>
      error instanceof Failure && !((error.status ?? 0) in instead) && this.mayPass(error);
    try {
      return await retry(() => this.send(call, request), isPassing, patienceMs);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      const { status = 0, message } = error;
      if (status in instead) return instead[status];
      const Kind = this.mayPass(error) ? UnavailableError : LotstreamError;
      if (status === 401) throw new Kind(`${this.title} refused the login. Check its credentials.`);
      if (status === 0 || status >= 500)
        throw new Kind(`${this.title} is not reachable (${message || `status ${status}`}).`);
      throw new Kind(`${this.title} refused a request with status ${status}. ${message}`.trimEnd());
    }
  }

  close(): void {
    this.agent.destroy();
  }

  /** Once the address and the login have worked, a 401 or 404 is most likely a proxy's, while the registry restarts. */
  private mayPass({ status }: Failure): boolean {
    if (status === undefined || status >= 500 || status === 408 || status === 429) return true;
    return this.hasAnswered && (status === 401 || status === 404);
  }

  private async send(call: Call, request: object): Promise<unknown> {
    const id = String(this.requests++);
    const token = await this.options.registryToken?.();
    const headers = { 'x-request-id': id, ...(token && { authorization: `Bearer ${token}` }) };
    this.responses.set(id, undefined);
    try {
      const body: unknown = (await inTime(call({ ...request, headers, timeout: REQUEST_MS + 500 }))).data();
      this.hasAnswered = true;
      return body;
    } catch (error) {
      const response = this.responses.get(id);
      const status = response?.complete ? response.statusCode : undefined;
      await sleep(retryAfterMs(response?.headers['retry-after']));
      throw new Failure(
        messageOf(error)
          .replace(/^lotstream - (Error, status \d+:? ?)?/, '')
          .slice(0, 300),
        status,
      );
    } finally {
      this.responses.delete(id);
    }
  }

  private watchResponses(): void {
    const agent = this.agent as HttpAgent & { addRequest(request: ClientRequest, options: object): void };
    const addRequest = agent.addRequest.bind(agent);
    agent.addRequest = (request, options) => {
      const id = String(request.getHeader('x-request-id'));
      request.once('response', (response) => this.responses.has(id) && this.responses.set(id, response));
      addRequest(request, options);
    };
  }
}

/** The header gives seconds or a date. */
function retryAfterMs(header = ''): number {
  const ms = /^\d+$/.test(header) ? 1000 * Number(header) : Date.parse(header) - Date.now();
  return ms > 0 ? Math.min(ms, LONGEST_RETRY_AFTER_MS) : 0;
}

/** The client's own timeout frees the socket, but never fires if the server dies in the middle of an answer. */
function inTime<T>(answer: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`no answer in ${REQUEST_MS / 1000} s`)), REQUEST_MS);
    answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
