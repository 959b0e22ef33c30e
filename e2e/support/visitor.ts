import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { startEmbeddedEngine } from '../../src/main/peer/ipfs/embedded';
import type { BoardSettings } from '../../src/shared/model/board-settings';
import { Client } from '../today/client/client';
import { directSource } from '../today/client/source';
import { KuboBackend } from '../today/ipfs/kubo';
import { SpamBlocker } from '../today/web/spam-blocker';
import type { Fields } from '../today/wire/json';
import { Key } from '../today/wire/key';
import { Names } from '../today/wire/names';
import type { PublicationType } from '../today/wire/shapes';
import { on } from './api';
import type { FiveleafNode } from './node';
import { startOddPoster } from './odd-poster';
import { expect, test as base } from './stock-pkc';

// Today's strict client, on a node of its own, visiting a board that Fiveleaf hosts.

const ignore = () => undefined;

async function startVisitor(host: FiveleafNode, board: string) {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-visitor-'));
  const peers = [await host.address()];
  const engine = await startEmbeddedEngine({ folder, network: 'local', peers, onNetworkChange: ignore, log: ignore });
  const backend = new KuboBackend(engine.rpc);
  const client = new Client(directSource(backend), backend, { names: new Names(), blocker: new SpamBlocker() });
  const poster = await startOddPoster(backend, board);
  // A host joins its topic only after checking and publishing the board, which can take minutes on a busy machine.
  // So this wait has no deadline but the test's own.
  const whenListening = () => engine.whenTopicHasPeer(board, new AbortController().signal);
  await whenListening();
  return {
    ...poster,
    client,
    whenListening,
    /** Publishes under a new key unless one is given, and gives the cid if it is a post. */
    async accept(kind: PublicationType, fields: Fields, author = new Key()): Promise<string> {
      const verdict = await client.publish(board, kind, fields, { author });
      expect(verdict).toMatchObject({ success: true });
      return verdict.cid ?? '';
    },
    /** Verifies the whole board, once it shows `count` posts, and returns them in the order of their numbers. */
    async read(count: number) {
      let whole = await client.read(board);
      await expect.poll(async () => (whole = await client.read(board)).posts.size).toBe(count);
      return { ...whole, posts: [...whole.posts.values()].sort((a, b) => a.update.number - b.update.number) };
    },
    async stop() {
      backend.stop();
      await engine.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

type Visitor = Awaited<ReturnType<typeof startVisitor>>;

async function hostWith(host: FiveleafNode, visit: typeof startVisitor) {
  const api = await host.api();
  const { board } = await api.call('board.create', { title: 'Test board', challenge: 'none' });
  const owner = new Key();
  async function change(changes: Partial<BoardSettings>): Promise<void> {
    const settings = { ...(await api.call('hosting.settings', on(board))), ...changes };
    await api.call('hosting.edit', { ...on(board), settings });
  }
  await change({ staff: [{ address: owner.address, role: 'owner' }] });
  const visitor = await visit(host, board);
  const setFeatures = (features: Fields) => visitor.accept('communityEdit', { communityEdit: { features } }, owner);
  return { ...visitor, host, api, board, owner, change, setFeatures };
}

/** `hosted()` starts a host with a new board, on which the key `owner` has that role too, and visits it. */
export const test = base.extend<{ visit: typeof startVisitor; hosted: () => ReturnType<typeof hostWith> }>({
  visit: async ({}, provide) => {
    const visitors: Visitor[] = [];
    await provide(async (host, board) => {
      visitors.push(await startVisitor(host, board));
      return visitors.at(-1)!;
    });
    await Promise.all(visitors.map((visitor) => visitor.stop()));
  },
  hosted: ({ newNode, visit }, provide) => provide(async () => hostWith(await newNode().serve(), visit)),
});

export { expect };
