import { ClientInitiatedHandshake } from '@libp2p/http-peer-id-auth';
import type { PrivateKey } from '@libp2p/interface';
import acme from 'acme-client';
import { z } from 'zod';
import { FiveleafError } from '#shared/model/errors';
import { readJsonFile, writeJsonFile } from '#common/disk/json-file';
import type { WebClient } from '#common/http/web-client';

// libp2p's AutoTLS: Let's Encrypt checks a DNS record, which the libp2p.direct service sets for a peer that it can dial.
// libp2p's own module for this hides why an order failed, and repeats it every 5 seconds.

const ACME_DIRECTORY = 'https://acme-v02.api.letsencrypt.org/directory';
const REGISTRATION = new URL('https://registration.libp2p.direct/v1/_acme-challenge');
/** The service answers only once its dial to this node has ended. */
const REGISTRATION_SECONDS = 60;

const accountSchema = z.object({ accountKey: z.string(), accountUrl: z.string() });

export interface Order {
  web: WebClient;
  privateKey: PrivateKey;
  /** The node's domain. The certificate is for every name directly under it. */
  domain: string;
  /** Where the service should dial this node. */
  addresses: string[];
  /** The file that keeps the Let's Encrypt account. */
  accountFile: string;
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

async function newKey(): Promise<string> {
  return (await acme.crypto.createPrivateEcdsaKey()).toString();
}

/** The account's URL is kept with its key, because acme-client finds it again only by a request that ACME forbids. */
async function openAccount(file: string): Promise<acme.Client> {
  const stored = readJsonFile(file, accountSchema);
  const accountKey = stored?.accountKey ?? (await newKey());
  const client = new acme.Client({ directoryUrl: ACME_DIRECTORY, accountKey, accountUrl: stored?.accountUrl });
  if (stored) return client;
  await client.createAccount({ termsOfServiceAgreed: true });
  writeJsonFile(file, { accountKey, accountUrl: client.getAccountUrl() });
  return client;
}

/** Returns a new key and its certificate chain, as one PEM text. */
export async function orderCertificate(order: Order): Promise<string> {
  const client = await openAccount(order.accountFile);
  // The request has no common name, since the domain is longer than one may be.
  const [key, csr] = await acme.crypto.createCsr({ altNames: [`*.${order.domain}`] }, await newKey());
  const chain = await client.auto({
    csr,
    challengePriority: ['dns-01'],
    skipChallengeVerification: true,
    challengeCreateFn: (_authorization, _challenge, value) => register(order, value),
    challengeRemoveFn: async () => undefined,
  });
  return `${key.toString()}\n${chain}`;
}
