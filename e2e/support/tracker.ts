import { createHash, createPublicKey, verify } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { BlockList, isIP } from 'node:net';
import { text } from 'node:stream/consumers';
import { base58btc } from 'multiformats/bases/base58';
import { CID } from 'multiformats/cid';
import { z } from 'zod';

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

const announcementSchema = z.object({
  Providers: z.tuple([
    z.object({
      Signature: z.string().optional(),
      Payload: z.object({
        ID: z.string(),
        Keys: z.array(z.string()),
        Addrs: z.array(z.string()).nullable(),
        Timestamp: z.number(),
        AdvisoryTTL: z.number(),
      }),
    }),
  ]),
});

const UNROUTABLE = new BlockList();
const RANGES = `0.0.0.0/8 10.0.0.0/8 172.16.0.0/12 192.168.0.0/16 127.0.0.0/8 169.254.0.0/16 100.64.0.0/10
  192.0.2.0/24 198.51.100.0/24 203.0.113.0/24 ::/127 fc00::/7 fe80::/10 2001:db8::/32`;
for (const range of RANGES.split(/\s+/)) {
  const [network = '', prefix] = range.split('/');
  UNROUTABLE.addSubnet(network, Number(prefix), isIP(network) === 4 ? 'ipv4' : 'ipv6');
}

const hashOf = (cid: string) => Buffer.from(CID.parse(cid).multihash.digest).toString('hex');
const hashOfTopic = (topic: string) => createHash('sha256').update(`floodsub:${topic}`).digest('hex');

export const ipnsTopicOf = (key: string) =>
  `/record/${Buffer.concat([Buffer.from('/ipns/'), base58btc.baseDecode(key)]).toString('base64url')}`;

function isSigned(id: string, payload: string, signature = ''): boolean {
  const x = Buffer.from(base58btc.baseDecode(id).subarray(-32)).toString('base64url');
  const key = createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x } });
  const digest = createHash('sha256').update(payload).digest();
  return signature[0] === 'm' && verify(null, digest, key, Buffer.from(signature.slice(1), 'base64'));
}

interface Answer {
  status: number;
  body: unknown;
  maxAge: number;
  at: number;
}

/** A tracker (Delegated Routing V1) as 5chan's behave. It checks signatures, cleans addresses, and may store nothing. */
export class Tracker {
  url = '';
  readonly seen = { accepted: new Set<string>(), refused: 0, lookups: 0 };
  /** Changes the addresses that are stored for a peer. With none, the answer is still 200. */
  rewrite: (addresses: string[], id: string) => string[] = (addresses) => addresses;
  /** Whether answers are served from a cache for as long as their headers allow, as behind a CDN. */
  caches = false;
  /** Whether every write fails. */
  isBroken = false;
  readonly #keepsPrivate: boolean;
  readonly #entries = new Map<string, Map<string, { addresses: string[]; at: number }>>();
  readonly #cache = new Map<string, Answer>();

  /** A tracker for nodes on loopback has to keep private addresses, which a real one drops. */
  constructor({ keepsPrivate }: { keepsPrivate: boolean }) {
    this.#keepsPrivate = keepsPrivate;
  }

  /** The addresses of each peer that is listed for the topic. */
  peersOf(topic: string): Record<string, string[]> {
    return Object.fromEntries(this.#providers(hashOfTopic(topic)).map(({ ID, Addrs }) => [ID, Addrs]));
  }

  forget(): void {
    this.#entries.clear();
  }

  async handle(request: IncomingMessage, response: ServerResponse, { pathname }: URL): Promise<void> {
    const headers = { 'content-type': 'application/json', 'access-control-allow-origin': '*' };
    if (request.method === 'PUT') {
      const [status, body] = this.#put(await text(request), request.socket.remoteAddress!.replace('::ffff:', ''));
      return void response.writeHead(status, headers).end(JSON.stringify(body));
    }
    const { status, body, maxAge } = this.#get(hashOf(pathname.split('/').at(-1)!));
    response.writeHead(status, { ...headers, 'cache-control': `public, max-age=${maxAge}` }).end(JSON.stringify(body));
  }

  #providers(hash: string) {
    return [...(this.#entries.get(hash) ?? [])]
      .filter(([, { at }]) => Date.now() - at < DAY_MS)
      .map(([ID, { addresses }]) => ({ Schema: 'peer', ID, Addrs: addresses, Protocols: ['transport-bitswap'] }));
  }

  #get(hash: string): Answer {
    this.seen.lookups++;
    const cached = this.#cache.get(hash);
    if (this.caches && cached && Date.now() - cached.at < cached.maxAge * 1000) return cached;
    const [Providers, at] = [this.#providers(hash), Date.now()];
    const answer =
      Providers.length > 0
        ? { status: 200, body: { Providers }, maxAge: 60, at }
        : { status: 404, body: { Providers: null }, maxAge: 10, at };
    this.#cache.set(hash, answer);
    return answer;
  }

  #put(body: string, caller: string): [status: number, body: object] {
    let announcement;
    try {
      [announcement] = announcementSchema.parse(JSON.parse(body)).Providers;
    } catch {
      return [400, {}];
    }
    const { ID, Keys, Addrs, Timestamp, AdvisoryTTL } = announcement.Payload;
    const ahead = Timestamp - Date.now();
    const sent = /"Payload":(\{[^{}]*\})/.exec(body)?.[1] ?? '';
    if (!isSigned(ID, sent, announcement.Signature) || ahead > HOUR_MS || ahead < -DAY_MS) {
      this.seen.refused++;
      return [403, {}];
    }
    if (this.isBroken) return [503, {}];
    this.seen.accepted.add(ID);
    const cleaned = (Addrs ?? []).flatMap((address) => this.#clean(address, caller));
    const addresses = this.rewrite(cleaned, ID);
    for (const hash of addresses.length > 0 ? Keys.map(hashOf) : [])
      this.#entries.set(hash, (this.#entries.get(hash) ?? new Map()).set(ID, { addresses, at: Date.now() }));
    return [200, { ProvideResults: [{ Schema: 'bitswap', Protocol: 'transport-bitswap', AdvisoryTTL }] }];
  }

  #clean(address: string, caller: string): string[] {
    const [, protocol = '', given = '', ...rest] = address.split('/');
    if (protocol !== 'ip4' && protocol !== 'ip6') return [address];
    const isWildcard = given === '0.0.0.0' || given === '::';
    if (isWildcard && `ip${isIP(caller)}` !== protocol) return [];
    const ip = isWildcard ? caller : given;
    if (!this.#keepsPrivate && UNROUTABLE.check(ip, protocol === 'ip4' ? 'ipv4' : 'ipv6')) return [];
    return [['', protocol, ip, ...rest].join('/')];
  }
}
