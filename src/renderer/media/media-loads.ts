import { create } from 'zustand';
import { messageOf } from '#shared/model/errors';
import type { StoredMedia } from '#shared/model/post';
import { targetKey } from '#shared/model/refs';
import { call, onEachConnection, onEvent } from '../connection/core';
import { useNode } from '../node/node-state';

export type MediaLoad =
  | { state: 'loading' }
  | { state: 'stored'; stored: StoredMedia }
  | { state: 'failed'; reason: string }
  /** The load failed, and is retried when the file next comes into view. */
  | { state: 'stale' };

/** The state of each file's load, by attachment id. */
export const useMediaLoads = create<Record<string, MediaLoad | undefined>>(() => ({}));

export function markFailed(id: string, reason: string): void {
  useMediaLoads.setState({ [id]: { state: 'failed', reason } });
}

export function loadMedia(id: string): void {
  if (useMediaLoads.getState()[id]?.state === 'loading') return;
  useMediaLoads.setState({ [id]: { state: 'loading' } });
  call('media.load', { id }).then(
    (stored) => useMediaLoads.setState({ [id]: { state: 'stored', stored } }),
    (error: unknown) => markFailed(id, messageOf(error)),
  );
}

/** Fetches the full picture where only its thumbnail is saved. On a failure the thumbnail stays on show. */
export async function loadOriginal(id: string): Promise<void> {
  useMediaLoads.setState({ [id]: { state: 'stored', stored: await call('media.load', { id, whole: true }) } });
}

function forgiveFailures(): void {
  const failed = Object.entries(useMediaLoads.getState()).filter(([, load]) => load?.state === 'failed');
  if (failed.length > 0) useMediaLoads.setState(Object.fromEntries(failed.map(([id]) => [id, { state: 'stale' }])));
}

/** Files that could not be fetched are tried again when the core or a board comes back. */
export function startRetryingMedia(): void {
  onEachConnection(forgiveFailures);
  // A file may arrive by another way than its own link, such as from an archive.
  onEvent((event) => {
    for (const { id, stored } of event.type === 'thread' ? event.changed.flatMap(({ files }) => files) : [])
      if (stored && useMediaLoads.getState()[id]?.state === 'failed') useMediaLoads.setState({ [id]: undefined });
  });
  let live = new Set<string>();
  useNode.subscribe(({ boards = [] }) => {
    const before = live;
    live = new Set(boards.filter((board) => board.reach?.state === 'live').map(targetKey));
    if ([...live].some((key) => !before.has(key))) forgiveFailures();
  });
}
