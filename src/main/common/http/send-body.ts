import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import type { ClientRequest } from 'node:http';
import type { Socket } from 'node:net';

const PIECE_BYTES = 16 * 1024;
const LOOK_EVERY_MS = 250;
const SOCKET_TABLES = { IPv4: '/proc/net/tcp', IPv6: '/proc/net/tcp6' };

/** Linux takes megabytes into a socket's queue at once, but tells how many are still there. Others take far less. */
export const SEES_SEND_QUEUE: boolean = existsSync(SOCKET_TABLES.IPv4);

/** How many of the bytes that the system has taken are not yet with the other end. 0 where that cannot be seen. */
async function queuedBytes({ localPort = 0, remotePort = 0, remoteFamily }: Socket): Promise<number> {
  const table = await readFile(SOCKET_TABLES[remoteFamily === 'IPv6' ? 'IPv6' : 'IPv4'], 'latin1').catch(() => '');
  const hex = (port: number): string => port.toString(16).padStart(4, '0');
  // A row has the two addresses, the state (01 is established) and the length of the send queue.
  const row = new RegExp(`:${hex(localPort)} \\w+:${hex(remotePort)} 01 (\\w+):`, 'i').exec(table);
  return parseInt(row?.[1] ?? '0', 16);
}

/** Sends a request's body, and calls `onSent` whenever a larger share of it has left this computer. */
export function sendInPieces(request: ClientRequest, body: Buffer, onSent: (share: number) => void): void {
  let [taken, sent] = [0, 0];
  const report = (bytes: number): void => {
    if (bytes > sent) onSent((sent = bytes) / body.length);
  };
  const look = async (): Promise<void> => {
    const takenBefore = taken;
    const queued = request.socket ? await queuedBytes(request.socket) : 0;
    if (!request.destroyed) report(takenBefore - queued);
  };
  const looking = setInterval(() => void look(), LOOK_EVERY_MS);
  request.once('close', () => clearInterval(looking));
  request.once('response', () => report(taken));

  const sendMore = (): void => {
    const end = Math.min(taken + PIECE_BYTES, body.length);
    request.write(body.subarray(taken, end), (error) => {
      if (error || request.destroyed) return;
      taken = end;
      if (end < body.length) sendMore();
      else request.end();
    });
  };
  request.setHeader('content-length', body.length);
  sendMore();
}
