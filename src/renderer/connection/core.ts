import { create } from 'zustand';
import { ApiClient } from '#shared/api/client';
import type { ApiEvent } from '#shared/api/events';
import type { Method, Params, Result } from '#shared/api/methods';
import { SOCKET_PATH, TOKEN_PARAMETER } from '#shared/api/routes';
import { backoffMs } from '#shared/backoff';
import { FiveleafError } from '#shared/model/errors';
import { forgetToken, storedToken, storeToken } from './token';
import { whoListens } from './who-listens';

const RECONNECT = { firstMs: 200, longestMs: 2000 };

export const useConnection = create<{ state: 'opening' | 'open' | 'lost' }>(() => ({ state: 'opening' }));

/** Whether something other than this page's core answers on its port. */
export const usePortTaken = create<boolean>(() => false);

let socket: WebSocket | undefined;

const client = new ApiClient((text) => {
  if (socket?.readyState !== WebSocket.OPEN) {
    throw new FiveleafError('unreachable', 'Fiveleaf’s core is not running. Try again once it is back.');
  }
  socket.send(text);
});

function retry(token: string, failures: number): void {
  setTimeout(() => void reconnect(token, failures), backoffMs(failures, RECONNECT));
}

async function reconnect(lastToken: string, failures: number): Promise<void> {
  // Another tab may have signed in with a newer token meanwhile.
  const token = storedToken() ?? lastToken;
  const listener = await whoListens(token);
  usePortTaken.setState(listener === 'stranger', true);
  if (listener === 'core') {
    storeToken(token);
    return connect(token, failures);
  }
  // A reload would run the stranger's page, which can read this origin's storage.
  if (listener === 'stranger' && storedToken() === token) forgetToken();
  retry(token, failures + 1);
}

/** Opens the socket to the core, and opens it again whenever it closes and the core is back. */
export function connect(token: string, earlierFailures = 0): void {
  socket = new WebSocket(`ws://${location.host}${SOCKET_PATH}?${TOKEN_PARAMETER}=${encodeURIComponent(token)}`);
  socket.addEventListener('open', () => useConnection.setState({ state: 'open' }));
  socket.addEventListener('message', ({ data }: MessageEvent<string>) => client.receive(data));
  socket.addEventListener('close', () => {
    const failures = isConnected() ? 1 : earlierFailures + 1;
    useConnection.setState({ state: 'lost' });
    client.disconnected();
    retry(token, failures);
  });
}

export function isConnected(): boolean {
  return useConnection.getState().state === 'open';
}

export function call<M extends Method>(method: M, params: Params<M>): Promise<Result<M>> {
  return client.call(method, params);
}

/** Logs an error, unless the connection is lost: the frame reports that, and the work is redone on reconnecting. */
export function reportUnlessDisconnected(error: unknown): void {
  if (isConnected()) console.error(error);
}

/** Returns the function that stops listening. */
export function onEvent(listener: (event: ApiEvent) => void): () => void {
  return client.onEvent(listener);
}

/** Runs `work` now if the core is connected, and again on each reconnection. Returns a function that stops this. */
export function onEachConnection(work: () => void): () => void {
  if (isConnected()) work();
  return useConnection.subscribe(({ state }) => {
    if (state === 'open') work();
  });
}

/** Has the core keep the target fresh and push its changes, across restarts. Returns the function that ends this. */
export function follow(target: Params<'view.follow'>): () => void {
  const stop = onEachConnection(() => void call('view.follow', target).catch(reportUnlessDisconnected));
  return () => {
    stop();
    call('view.unfollow', target).catch(reportUnlessDisconnected);
  };
}
