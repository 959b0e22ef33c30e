import { writeFileSync } from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import type { ApiClient } from '../../src/shared/api/client';
import { EMPTY_DRAFT, type Draft } from '../../src/shared/model/draft';
import type { OutboxStatus } from '../../src/shared/model/outbox';
import { expect, type FiveleafNode } from './node';

export const on = (board: string) => ({ site: '5chan', board });
export const inThread = (board: string, thread: string) => ({ ...on(board), thread });
export const draftOf = (text: string, fields: Partial<Draft> = {}): Draft => ({ ...EMPTY_DRAFT, text, ...fields });
export const textsOf = ({ posts }: { posts: { text: string }[] }) => posts.map(({ text }) => text);

/** Remembers the latest status of each outbox entry, and returns the function that waits for one. */
export function watchOutbox(api: ApiClient) {
  const statuses = new Map<string, OutboxStatus>();
  api.onEvent((event) => {
    if (event.type === 'outbox') statuses.set(event.entry.key, event.entry.status);
  });
  return async <State extends OutboxStatus['state']>({ key }: { key: string }, state: State, timeout?: number) => {
    // A failure shows only what is compared, so any other status is compared whole, with its reason.
    const reached = () => (statuses.get(key)?.state === state ? state : statuses.get(key));
    await expect.poll(reached, { intervals: [25], timeout }).toBe(state);
    return statuses.get(key) as Extract<OutboxStatus, { state: State }>;
  };
}

/** A photo of one colour with a secret in its metadata, saved in the node's folder. */
export async function photo(node: FiveleafNode, name: string, background: string): Promise<string> {
  const file = path.join(node.home, name);
  const picture = sharp({ create: { width: 640, height: 480, channels: 3, background } });
  writeFileSync(
    file,
    await picture
      .withExif({ IFD0: { Artist: 'SECRET' } })
      .jpeg()
      .toBuffer(),
  );
  return file;
}

/** A running host with one board, and a second running node that knows it as a peer. */
export async function hostAndReader(newNode: () => FiveleafNode, challenge = 'none') {
  const host = await newNode().serve();
  const board = await host.createBoard('Test board', challenge);
  const peer = await host.address();
  return { host, board, peer, reader: await newNode().serve('--peer', peer) };
}
