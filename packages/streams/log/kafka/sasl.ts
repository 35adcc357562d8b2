import { Encoder } from './kafkajs.js';

export type Sasl =
  | {
      readonly mechanism: 'plain' | 'scram-sha-256' | 'scram-sha-512';
      readonly username: string;
      readonly password: string;
    }
  | {
      readonly mechanism: 'oauthbearer';
      /** Called for every login, and again when a broker has us log in anew. */
      readonly token: () => Promise<string>;
      readonly extensions?: Readonly<Record<string, string>>;
    };

type Authenticate = (exchange: {
  request: { encode(): Buffer };
  response: { decode(bytes: Buffer): string; parse(text: string): string };
}) => Promise<string>;

/** The `sasl` option of kafkajs, which writes to it. */
export function forKafkajs(sasl: Sasl): object {
  if (sasl.mechanism !== 'oauthbearer') return { ...sasl };
  // A broker refuses a token by a challenge, not an error (RFC 7628), and kafkajs would take that for success.
  const authenticationProvider = ({ saslAuthenticate }: { saslAuthenticate: Authenticate }) => ({
    async authenticate() {
      const pairs = Object.entries({ auth: `Bearer ${await sasl.token()}`, ...sasl.extensions });
      const message = `n,,\x01${pairs.map(([key, value]) => `${key}=${value}\x01`).join('')}\x01`;
      const refusal = await saslAuthenticate({
        request: { encode: () => new Encoder().writeBytes(Buffer.from(message)).buffer },
        response: { decode: (bytes) => bytes.toString('utf8', 4), parse: (text) => text },
      });
      if (refusal)
        throw Object.assign(new Error(`It says of the token: ${refusal}`), {
          type: 'SASL_AUTHENTICATION_FAILED',
        });
    },
  });
  return { mechanism: sasl.mechanism, authenticationProvider };
}
