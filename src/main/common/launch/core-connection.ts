import { once } from 'node:events';
import { WebSocket } from 'ws';
import { ApiClient } from '#shared/api/client';
import { SOCKET_PATH } from '#shared/api/routes';
import { FiveleafError } from '#shared/model/errors';
import { originOf, type Contact } from './contact';

const HANDSHAKE_MS = 5_000;

export interface CoreConnection {
  api: ApiClient;
  contact: Contact;
  /** Resolves when the connection ends, for whatever reason. */
  closed: Promise<void>;
  /** Lets go of the core. If that leaves a core that was started on demand unused, waits until it has stopped. */
  release(): Promise<void>;
}

/** Connects to a running core and holds it. Gives `undefined` if none answers, or if it is stopping. */
export async function attachToCore(contact: Contact, resident: boolean): Promise<CoreConnection | undefined> {
  const socket = new WebSocket(originOf(contact).replace('http', 'ws') + SOCKET_PATH, {
    headers: { authorization: `Bearer ${contact.token}` },
    handshakeTimeout: HANDSHAKE_MS,
    maxPayload: 0,
  });
  const api = new ApiClient((text) => {
    if (socket.readyState !== WebSocket.OPEN) throw new FiveleafError('unreachable', 'Fiveleaf’s core has stopped.');
    socket.send(text);
  });
  const closed = new Promise<void>((resolve) => socket.once('close', () => resolve()));
  socket.on('message', (data: Buffer) => api.receive(data.toString()));
  socket.on('close', () => api.disconnected());
  // `close` follows every error.
  socket.on('error', () => undefined);

  try {
    await once(socket, 'open');
    await api.call('node.hold', { resident });
  } catch {
    socket.terminate();
    return undefined;
  }

  async function release(): Promise<void> {
    const { stopping } = await api.call('node.release', {}).catch(() => ({ stopping: false }));
    if (!stopping) socket.close();
    await closed;
  }

  return { api, contact, closed, release };
}
