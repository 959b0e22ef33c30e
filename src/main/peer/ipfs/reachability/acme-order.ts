import { ClientInitiatedHandshake } from '@libp2p/http-peer-id-auth';
import type { PrivateKey } from '@libp2p/interface';
import acme from 'acme-client';
import { FiveleafError } from '#shared/model/errors';
import type { WebClient } from '#common/http/web-client';

// libp2p's AutoTLS: Let's Encrypt checks a DNS record, which the libp2p.direct service sets for a peer that it can dial.
// libp2p's own module for this hides why an order failed, and repeats it every 5 seconds.

const ACME_DIRECTORY = 'https://acme-v02.api.letsencrypt.org/directory';
const REGISTRATION = new URL('https://registration.libp2p.direct/v1/_acme-challenge');
/** The service answers only once its dial to this node has ended. */
const REGISTRATION_SECONDS = 60;

export interface Order {
  web: WebClient;
  privateKey: PrivateKey;
  /** The node's domain. The certificate is for every name directly under it. */
  domain: string;
  /** Where the service should dial this node. */
  addresses: string[];
  accountKey: string;
  signal: AbortSignal;
}

async function register({ web, privateKey, addresses, signal }: Order, value: string): Promise<void> {
  const handshake = new ClientInitiatedHandshake(privateKey, REGISTRATION.host);
  const post = (authorization: string): ReturnType<WebClient['fetch']> =>
    web.fetch(REGISTRATION.href, {
      method: 'POST',
      headers: { authorization, 'content-type': 'application/json' },
      body: JSON.stringify({ value, addresses }),
      maxBytes: 64 * 1024,
      seconds: REGISTRATION_SECONDS,
      signal,
    });
  const greeting = await post(handshake.getChallenge());
  const challenge = greeting.headers['www-authenticate'];
  const { status, bytes } = challenge ? await post(await handshake.verifyServer(challenge)) : greeting;
  if (challenge && status === 200) return;
  if (Buffer.from(bytes).includes('error testing addresses'))
    throw new FiveleafError('unreachable', `${REGISTRATION.host} could not connect to ${addresses.join(' or ')}`);
  throw new FiveleafError('refused', `${REGISTRATION.host} answered with HTTP ${status}`);
}

export async function newKey(): Promise<string> {
  return (await acme.crypto.createPrivateEcdsaKey()).toString();
}

/** Returns a new key and its certificate chain, as one PEM text. */
export async function orderCertificate(order: Order): Promise<string> {
  // The request has no common name, since the domain is longer than one may be.
  const [key, csr] = await acme.crypto.createCsr({ altNames: [`*.${order.domain}`] }, await newKey());
  const chain = await new acme.Client({ directoryUrl: ACME_DIRECTORY, accountKey: order.accountKey }).auto({
    csr,
    termsOfServiceAgreed: true,
    challengePriority: ['dns-01'],
    skipChallengeVerification: true,
    challengeCreateFn: (_authorization, _challenge, value) => register(order, value),
    challengeRemoveFn: async () => undefined,
  });
  return `${key.toString()}\n${chain}`;
}
