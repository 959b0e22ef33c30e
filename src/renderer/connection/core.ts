import { create } from 'zustand';
import { ApiClient } from '#shared/api/client';
import type { ApiEvent } from '#shared/api/events';
import type { Method, Params, Result } from '#shared/api/methods';
import { SOCKET_PATH, TOKEN_PARAMETER } from '#shared/api/routes';
import { FiveleafError } from '#shared/model/errors';
import type { Target } from '#shared/model/refs';
import { storedToken } from './token';

const FIRST_RETRY_MS = 200;
const LONGEST_RETRY_MS = 2000;

export const useConnection = create<{ state: 'opening' | 'open' | 'lost' }>(() => ({ state: 'opening' }));

let socket: WebSocket | undefined;

const client = new ApiClient((text) => {
  if (socket?.readyState !== WebSocket.OPEN) {
    throw new FiveleafError('unreachable', 'Fiveleaf’s core is not running. Try again once it is back.');
  }
  socket.send(text);
});

/** Opens the socket to the core, and opens it again whenever it closes. */
export function connect(token: string, retryMs: number = FIRST_RETRY_MS): void {
  socket = new WebSocket(`ws://${location.host}${SOCKET_PATH}?${TOKEN_PARAMETER}=${encodeURIComponent(token)}`);
  socket.addEventListener('open', () => useConnection.setState({ state: 'open' }));
  socket.addEventListener('message', ({ data }: MessageEvent<string>) => client.receive(data));
  socket.addEventListener('close', () => {
    const wait = isConnected() ? FIRST_RETRY_MS : retryMs;
    useConnection.setState({ state: 'lost' });
    client.disconnected();
    // Another tab may have signed in with a newer token meanwhile.
    setTimeout(() => connect(storedToken() ?? token, Math.min(wait * 2, LONGEST_RETRY_MS)), wait);
  });
}

export function isConnected(): boolean {
  return useConnection.getState().state === 'open';
}

export function call<M extends Method>(method: M, params: Params<M>): Promise<Result<M>> {
  return client.call(method, params);
}

/** For work that is done again on reconnecting: losing the core is no fault of its own, and the frame reports that. */
export function reportUnlessDisconnected(error: unknown): void {
  if (isConnected()) console.error(error);
}

/** Returns the function that stops listening. */
export function onEvent(listener: (event: ApiEvent) => void): () => void {
  return client.onEvent(listener);
}

/** Runs `work` now if the core is there, and again each time it comes back. Returns the function that ends this. */
export function onEachConnection(work: () => void): () => void {
  if (isConnected()) work();
  return useConnection.subscribe(({ state }) => {
    if (state === 'open') work();
  });
}

/** Has the core keep the target fresh and push its changes, across restarts. Returns the function that ends this. */
export function follow(target: Target): () => void {
  const stop = onEachConnection(() => void call('view.follow', target).catch(reportUnlessDisconnected));
  return () => {
    stop();
    call('view.unfollow', target).catch(reportUnlessDisconnected);
  };
}
