import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { createServer as createVite, type ProxyOptions } from 'vite';
import { TOKEN_PARAMETER } from '#shared/api/routes';
import config from '../../electron.vite.config.ts';
import { originOf, type Contact } from '../../src/main/common/launch/contact.ts';
import { accessOf, loginCookie } from '../../src/main/core/server/access.ts';
import { foreignHeader } from '../../src/main/common/http/request-guard.ts';

/** Admits a request by the core's rules, because this server holds the core's token and also hands out the source. */
function admit(request: IncomingMessage, token: string): { loggingIn: boolean } | { status: 401 | 403 } {
  const url = URL.parse(`http://127.0.0.1${request.url}`);
  if (!url || foreignHeader(request)) return { status: 403 };
  const access = accessOf(request, url, token);
  const needsFull = request.url?.startsWith('/api/') || (request.method !== 'GET' && request.method !== 'HEAD');
  if (access === 'none' || (access === 'page' && needsFull)) return { status: 401 };
  return { loggingIn: access === 'full' && url.searchParams.has(TOKEN_PARAMETER) };
}

/** Serves the page from its source on 127.0.0.1, and passes the API and media on to the core. */
export async function startDevServer(core: Contact): Promise<{ origin: string; close(): Promise<void> }> {
  const target = originOf(core);
  const toCore: ProxyOptions = { target, changeOrigin: true, headers: { origin: target } };
  // This server never listens. Vite takes its WebSockets from it, and so sees only those that were admitted.
  const admitted = createServer();
  const vite = await createVite({
    ...config.renderer,
    configFile: false,
    server: {
      middlewareMode: { server: admitted },
      hmr: { server: admitted },
      proxy: {
        '/api/': { ...toCore, ws: true },
        // Only media files and the proof are proxied: `/media/` is also a source folder. The core would not know
        // this server's cookie.
        // The id is matched strictly: with a backslash in it, the core would read another path, and get the token too.
        '^/(proof|media/[\\w-]+/(thumbnail|file))([?]|$)': {
          ...toCore,
          headers: { origin: target, authorization: `Bearer ${core.token}` },
        },
      },
    },
  });

  const server = createServer((request, response) => {
    const admission = admit(request, core.token);
    if ('status' in admission) {
      response.writeHead(admission.status).end('Refused. Open the whole address that `npm run dev` printed.');
      return;
    }
    if (admission.loggingIn) response.setHeader('set-cookie', loginCookie(request, core.token));
    vite.middlewares(request, response);
  });
  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy());
    const admission = admit(request, core.token);
    if ('status' in admission) stream.end(`HTTP/1.1 ${admission.status} Refused\r\nConnection: close\r\n\r\n`);
    else admitted.emit('upgrade', request, stream, head);
  });
  // `closeAllConnections` would miss the WebSockets.
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));
  await once(server.listen(0, '127.0.0.1'), 'listening');

  async function close(): Promise<void> {
    server.close();
    for (const socket of sockets) socket.destroy();
    await vite.close();
  }
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close };
}
