import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { describeForLog } from '#common/disk/log';
import { acceptsHost, isLoopback } from './loopback';
import type { ApiParts } from './parts';
import { JSON_TYPE, sendResource } from './resource';
import { findResource } from './routes';
import { ServedLibrary } from './served-library';

export interface ApiServer {
  /** The server's URL, with no slash at its end. */
  url: string;
  isPublic: boolean;
  close(): Promise<void>;
}

const HEADERS = new Map([
  ['x-content-type-options', 'nosniff'],
  ['referrer-policy', 'no-referrer'],
  // Without this policy, any web page could tell what is saved by which pictures load.
  ['cross-origin-resource-policy', 'same-origin'],
  [
    'content-security-policy',
    "default-src 'none'; img-src 'self'; media-src 'self'; style-src 'unsafe-inline'; font-src data:; frame-ancestors 'none'",
  ],
  // A cache has to ask each time, so that what is hidden later does not live on in it.
  ['cache-control', 'no-cache'],
]);

const CAUSES: Record<string, string> = {
  EADDRINUSE: 'that port is in use',
  EADDRNOTAVAIL: 'this computer has no such address',
  EACCES: 'that port needs more rights',
};

function refuse(response: ServerResponse, status: number, error: string): void {
  if (response.headersSent) return void response.destroy();
  response.removeHeader('last-modified');
  response.writeHead(status, { 'content-type': JSON_TYPE }).end(JSON.stringify({ error }));
}

export async function startApi(parts: ApiParts, host: string, port: number): Promise<ApiServer> {
  const library = new ServedLibrary(parts);

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    response.setHeaders(HEADERS);
    if (!acceptsHost(host, request.headers.host))
      return refuse(response, 403, 'Refused: the request has a foreign Host.');
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return refuse(response.setHeader('allow', 'GET, HEAD'), 405, 'The API is read-only: use GET or HEAD.');
    const [path = ''] = (request.url ?? '').split('?');
    try {
      await sendResource(request, response, findResource(library, path));
    } catch (error) {
      if (error instanceof FiveleafError && error.code === 'not-found') return refuse(response, 404, error.message);
      parts.log(`The API failed at ${path}: ${describeForLog(error)}`);
      // The cause may name a folder, which is not for the network to know.
      refuse(response, 500, 'Fiveleaf could not answer. Its log says why.');
    }
  }

  const server = createServer((request, response) => void respond(request, response));
  const address = host === 'localhost' ? '127.0.0.1' : host;
  const inUrl = isIPv6(address) ? `[${address}]` : address;
  try {
    await once(server.listen(port, address), 'listening');
  } catch (error) {
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new FiveleafError('refused', `The API cannot listen on ${inUrl}:${port}: ${cause}.`);
  }
  // A server error, such as running out of file handles, must not end the core.
  server.on('error', (error) => parts.log(`The API could not take a connection: ${error.message}`));
  return {
    url: `http://${inUrl}:${(server.address() as AddressInfo).port}`,
    isPublic: !isLoopback(host),
    async close() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
