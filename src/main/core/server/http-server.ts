import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import {
  BACKUP_PATH,
  EXPORT_PATH,
  IDENTITY_PATH,
  IMPORT_PATH,
  PROOF_PATH,
  RESTORE_PATH,
  SOCKET_PATH,
  TOKEN_PARAMETER,
  UPLOAD_PATH,
} from '#shared/api/routes';
import { FiveleafError, messageOf, toProblem, type ErrorCode } from '#shared/model/errors';
import { describeForLog, type Log } from '#common/disk/log';
import type { RestoreParts } from '../account/backup/backup';
import type { BoardBackupParts } from '../hosting/board-backups';
import { accessOf, loginCookie, proofOf, type Access } from './access';
import type { ExportTickets } from './export-tickets';
import { receiveImport, serveExport, type ImportRouteParts } from './library-routes';
import { serveBackup } from './backup-routes';
import { foreignHeader } from '#common/http/request-guard';
import { receiveRestore } from './restore-route';
import {
  receiveIdentity,
  sendJson,
  serveMedia,
  servePage,
  type MediaRouteParts,
  type IdentityRouteParts,
} from './routes';
import { receiveUpload } from './upload-route';

/** Room for the largest draft, with every character escaped. */
const LARGEST_CALL_BYTES = 32 * 1024 * 1024;

interface RouteParts extends MediaRouteParts, IdentityRouteParts, ImportRouteParts, RestoreParts, BoardBackupParts {
  exportTickets: ExportTickets;
  log: Log;
}

const STATUSES: Record<ErrorCode, number> = {
  'bad-input': 400,
  refused: 403,
  'not-found': 404,
  conflict: 409,
  'too-large': 413,
  unsupported: 415,
  internal: 500,
  'bad-signature': 502,
  unreachable: 504,
};

export interface ServerOptions {
  /** The ports to try, in order. 0 means any free port. */
  ports: number[];
  /** The token for the port that the server gets. */
  tokenAt(port: number): string;
  pageFolder: string;
  parts: RouteParts;
  onSocket(socket: WebSocket): void;
}

type Admission = { url: URL; access: Access } | { status: 401 | 403; message: string };

function admit(request: IncomingMessage, token: string): Admission {
  const header = foreignHeader(request);
  if (header) return { status: 403, message: `Refused: the request has a foreign ${header}.` };
  const url = URL.parse(`http://127.0.0.1${request.url}`);
  if (!url) return { status: 403, message: 'Refused: the request’s path is malformed.' };
  const access = accessOf(request, url, token);
  const needsFull = url.pathname.startsWith('/api/') || (request.method !== 'GET' && request.method !== 'HEAD');
  if (access === 'full' || (access === 'page' && !needsFull)) return { url, access };
  return { status: 401, message: 'Fiveleaf needs its token. Open the whole address that it printed when it started.' };
}

async function respond(
  request: IncomingMessage,
  response: ServerResponse,
  options: ServerOptions,
  token: string,
): Promise<void> {
  const { parts, pageFolder } = options;
  response.setHeader('x-content-type-options', 'nosniff');
  response.setHeader('x-dns-prefetch-control', 'off');
  response.setHeader('referrer-policy', 'no-referrer');
  response.setHeader('cross-origin-resource-policy', 'same-origin');
  response.setHeader('cross-origin-opener-policy', 'same-origin');

  const admission = admit(request, token);
  if ('status' in admission) {
    response.writeHead(admission.status, { 'content-type': 'text/plain; charset=utf-8' }).end(admission.message);
    return;
  }
  const { url, access } = admission;
  if (access === 'full' && url.searchParams.has(TOKEN_PARAMETER))
    response.setHeader('set-cookie', loginCookie(request, token));
  try {
    if (request.method === 'POST' && url.pathname === UPLOAD_PATH)
      await receiveUpload(request, response, parts.files, url);
    else if (request.method === 'POST' && url.pathname === IMPORT_PATH) await receiveImport(request, response, parts);
    else if (request.method === 'POST' && url.pathname === IDENTITY_PATH)
      await receiveIdentity(request, response, parts);
    else if (request.method === 'POST' && url.pathname === RESTORE_PATH) await receiveRestore(request, response, parts);
    else if (url.pathname.startsWith(EXPORT_PATH)) await serveExport(response, parts.exportTickets, url.pathname);
    else if (url.pathname === BACKUP_PATH) await serveBackup(request, response, parts, url);
    else if (url.pathname === PROOF_PATH) sendJson(response, proofOf(token, url.searchParams.get('nonce') ?? ''));
    else if (url.pathname.startsWith('/media/')) await serveMedia(request, response, parts, url.pathname);
    else await servePage(request, response, pageFolder, url.pathname);
  } catch (error) {
    if (!(error instanceof FiveleafError)) parts.log(`${url.pathname} failed: ${describeForLog(error)}`);
    const problem = toProblem(error);
    if (response.headersSent) response.destroy();
    else
      response.writeHead(STATUSES[problem.code], { 'content-type': 'application/json' }).end(JSON.stringify(problem));
  }
}

async function listen(server: Server, [port, ...others]: number[]): Promise<number> {
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    if (others.length > 0) return listen(server, others);
    const taken = error instanceof Error && 'code' in error && error.code === 'EADDRINUSE';
    const cause = taken ? 'another program is using it' : messageOf(error);
    throw new FiveleafError('refused', `Cannot listen on port ${port}: ${cause}.`);
  }
}

export async function startServer(options: ServerOptions): Promise<{ port: number; token: string; close(): void }> {
  const server = createServer();
  const port = await listen(server, options.ports);
  const token = options.tokenAt(port);
  server.on('request', (request, response) => void respond(request, response, options, token));
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_CALL_BYTES });
  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy());
    const admission = admit(request, token);
    if ('url' in admission && admission.url.pathname === SOCKET_PATH) {
      sockets.handleUpgrade(request, stream, head, (socket) => options.onSocket(socket));
    } else {
      stream.end(`HTTP/1.1 ${'status' in admission ? admission.status : 404} Refused\r\nConnection: close\r\n\r\n`);
    }
  });

  function close(): void {
    for (const socket of sockets.clients) socket.terminate();
    server.close();
    server.closeAllConnections();
  }
  return { port, token, close };
}
