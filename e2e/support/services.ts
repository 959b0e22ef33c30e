import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { connect, createServer as createTcpServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { text } from 'node:stream/consumers';
import { encodeAbiParameters, parseAbiParameters } from 'viem';
import { Tracker } from './tracker';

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

  async tracker(): Promise<Tracker> {
    const tracker = new Tracker({ keepsPrivate: true });
    tracker.url = await this.serve((...asked) => tracker.handle(...asked));
    return tracker;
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
