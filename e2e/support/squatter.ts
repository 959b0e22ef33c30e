import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import { expect } from './node';

export interface Squatter {
  /** The address and headers of each request and WebSocket that it has been sent. */
  heard: string[];
  close(): void;
}

/** Another web server, which takes the port of the test's own core as soon as that has died. */
export async function squatOn(port: number): Promise<Squatter> {
  const heard: string[] = [];
  const hear = ({ method, url, rawHeaders }: IncomingMessage) => heard.push(`${method} ${url} ${rawHeaders.join(' ')}`);
  const server = createServer((request, response) => response.end(`"${hear(request)}"`)).unref();
  server.on('upgrade', (request, stream) => {
    hear(request);
    stream.destroy();
  });
  await expect(() => once(server.listen(port, '127.0.0.1'), 'listening')).toPass();
  return { heard, close: () => server.close().closeAllConnections() };
}
