import { createHash, createPublicKey, verify } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { connect, createServer as createTcpServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { text } from 'node:stream/consumers';
import { base58btc } from 'multiformats/bases/base58';
import { CID } from 'multiformats/cid';
import { encodeAbiParameters, parseAbiParameters } from 'viem';

// Loopback stand-ins for other people's web services, each written from its protocol.

type Handler = (request: IncomingMessage, response: ServerResponse, url: URL) => unknown;

export const sendJson = (response: ServerResponse, value: unknown, status = 200) =>
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(value));

export class Services {
  readonly #servers: Server[] = [];
  readonly #sockets = new Set<Socket>();

  /** Starts a web server, and returns its URL. */
  serve(handle: Handler): Promise<string> {
    const server = createServer((request, response) => {
      Promise.resolve(handle(request, response, new URL(request.url!, 'http://service'))).catch(() =>
        response.destroy(),
      );
    });
    return this.#listen(server, 'http');
  }

  /** Starts a server that takes connections and never answers. */
  silent(): Promise<string> {
    return this.serve(() => undefined);
  }

  /** A tracker (Delegated Routing V1) that refuses any announcement that its peer has not signed within a day. */
  async tracker() {
    const providers = new Map<string, Map<string, string[]>>();
    const seen = { accepted: new Set<string>(), refused: 0 };
    const hashOf = (cid: string) => Buffer.from(CID.parse(cid).multihash.bytes).toString('hex');
    const url = await this.serve(async (request, response, { pathname }) => {
      if (request.method === 'GET') {
        const found = [...(providers.get(hashOf(pathname.split('/').at(-1)!)) ?? [])];
        return sendJson(
          response,
          { Providers: found.map(([ID, Addrs]) => ({ Schema: 'peer', ID, Addrs })) },
          found.length > 0 ? 200 : 404,
        );
      }
      const body = await text(request);
      const [{ Signature, Payload }] = JSON.parse(body).Providers;
      const sent = /"Payload":(\{[^{}]*\})/.exec(body)![1]!;
      const x = Buffer.from(base58btc.baseDecode(Payload.ID).subarray(-32)).toString('base64url');
      const key = createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x } });
      const isSigned =
        Signature?.[0] === 'm' &&
        verify(null, createHash('sha256').update(sent).digest(), key, Buffer.from(Signature.slice(1), 'base64'));
      if (!isSigned || Math.abs(Date.now() - Payload.Timestamp) > 86_400_000) {
        seen.refused++;
        return sendJson(response, {}, 403);
      }
      seen.accepted.add(Payload.ID);
      for (const hash of Payload.Keys.map(hashOf))
        providers.set(hash, (providers.get(hash) ?? new Map()).set(Payload.ID, Payload.Addrs));
      return sendJson(response, {
        ProvideResults: [{ Schema: 'bitswap', Protocol: 'transport-bitswap', AdvisoryTTL: Payload.AdvisoryTTL }],
      });
    });
    return { url, seen };
  }

  /** `boards` are the candidates for each code. The code `x` is for adults. */
  directory(boards: Record<string, object[]>): Promise<string> {
    const place = (code: string) => ({
      directoryCode: code,
      title: `/${code}/ - Topic ${code}`,
      features: { safeForWork: code !== 'x' },
      rules: [`Keep to ${code}.`],
    });
    return this.serve((_, response, { pathname }) => {
      const code = /^\/5chan-(\w+)-directory\.json$/.exec(pathname)?.[1];
      if (code) return sendJson(response, { boards: boards[code] }, boards[code] ? 200 : 404);
      return sendJson(response, {
        directories: Object.fromEntries(Object.keys(boards).map((each) => [each, place(each)])),
      });
    });
  }

  /** An Ethereum node that knows only ENS's universal resolver, and these `bitsocial` records by their first label. */
  nameResolver(records: Record<string, string>): Promise<string> {
    return this.serve(async (request, response) => {
      const { id, params } = JSON.parse(await text(request));
      const asked = Buffer.from(params[0].data.slice(2), 'hex').toString('latin1');
      const [, record = ''] = Object.entries(records).find(([label]) => asked.includes(`${label}\u0003eth`)) ?? [];
      const answer = encodeAbiParameters(parseAbiParameters('string'), [record]);
      sendJson(response, {
        jsonrpc: '2.0',
        id,
        result: encodeAbiParameters(parseAbiParameters('bytes, address'), [answer, `0x${'1'.repeat(40)}`]),
      });
    });
  }

  /** A proxy that notes the port of each connection that it carries, and connects only to loopback. */
  async proxy(kind: 'socks5' | 'http') {
    const ports = new Set<number>();
    const tunnel = (client: Socket, port: number, greeting: Buffer | string) => {
      ports.add(port);
      const server = connect(port, '127.0.0.1', () => {
        client.write(greeting);
        client.pipe(server).pipe(client);
      });
      server.on('error', () => client.destroy());
      client.on('close', () => server.destroy());
    };
    const server =
      kind === 'http'
        ? createServer().on('connect', (request, client: Socket) =>
            tunnel(client, Number(request.url!.split(':').at(-1)), 'HTTP/1.1 200 OK\r\n\r\n'),
          )
        : createTcpServer((client) =>
            client.once('data', () => {
              client.write(Buffer.of(5, 0));
              client.once('data', (request: Buffer) =>
                tunnel(client, request.readUInt16BE(request.length - 2), Buffer.of(5, 0, 0, 1, 0, 0, 0, 0, 0, 0)),
              );
            }),
          );
    return { url: await this.#listen(server, kind), ports };
  }

  stop(): void {
    for (const server of this.#servers) server.close();
    for (const socket of this.#sockets) socket.destroy();
  }

  async #listen(server: Server, scheme: string): Promise<string> {
    this.#servers.push(server.on('connection', (socket) => this.#sockets.add(socket.on('error', () => undefined))));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return `${scheme}://127.0.0.1:${(server.address() as AddressInfo).port}`;
  }
}
