// A core that runs inside a command's own process for a few calls, which saves starting a second process.
import { EventEmitter } from 'node:events';
import { ApiClient } from '#shared/api/client';
import type { Home } from '#common/launch/home';
import { openCore } from './start-core';

/** No other client can attach, and each has to wait, so `work` must be quick. Throws `conflict` if a core runs. */
export async function withBriefCore<T>(home: Home, work: (api: ApiClient) => Promise<T>): Promise<T> {
  const { sessions, handlers, close } = openCore({ home, lockWaitMs: 0 });
  const socket = new EventEmitter();
  const api = new ApiClient((text) => socket.emit('message', text));
  sessions.open(
    Object.assign(socket, { send: (text: string) => api.receive(text), close: () => api.disconnected() }),
    handlers,
  );
  try {
    return await work(api);
  } finally {
    await close();
  }
}
