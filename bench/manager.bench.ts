import { spawn } from 'node:child_process';
import { once, setMaxListeners } from 'node:events';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { FIVECHAN } from '#shared/model/refs';
import { startRpcServer, type RpcServer } from '../e2e/support/rpc-server';
import { publish } from '../e2e/support/stock-node';
import { readContact } from '../src/main/common/launch/contact';
import { attachToCore } from '../src/main/common/launch/core-connection';
import { homeAt } from '../src/main/common/launch/home';
import { report, until } from './measure';

// The manager takes over a board of 250 threads and must archive 100. Ours and the baseline are timed
// until that is published.

const THREADS = 250;
const EXCESS = 100;

async function publishedThreads(server: RpcServer, board: string): Promise<{ cid: string; archived?: boolean }[]> {
  const community = await server.board(board).catch(() => undefined);
  return community?.raw.communityIpfs?.posts?.pages.hot?.comments.map(({ commentUpdate }) => commentUpdate) ?? [];
}

async function makeBoard(folder: string): Promise<{ board: string; moderator: string; oldest: string[] }> {
  const server = await startRpcServer(folder);
  const { address, privateKey } = await server.client.createSigner();
  const board = await server.createBoard({ settings: { challenges: [] }, roles: { [address]: { role: 'moderator' } } });
  const ids: string[] = [];
  while (ids.length < THREADS) {
    const wave = Array.from({ length: 25 }, (_, index) =>
      server.post(board, { content: `Thread ${ids.length + index}` }),
    );
    ids.push(...(await Promise.all(wave)));
  }
  await until(async () => (await publishedThreads(server, board)).length === THREADS);
  await server.stop();
  return { board, moderator: privateKey, oldest: ids.slice(0, EXCESS) };
}

/** Times the baseline, which works as 5chan-board-manager does: over RPC to stock pkc-js, one action at a time. */
async function timeBaseline(folder: string, board: string, privateKey: string, oldest: string[]): Promise<number> {
  const server = await startRpcServer(folder);
  await until(async () => (await server.board(board).catch(() => undefined))?.startedState === 'succeeded');
  const signer = await server.client.createSigner({ privateKey, type: 'ed25519' });
  const began = performance.now();
  for (const commentCid of oldest) {
    const commentModeration = { archived: true, reason: 'Over capacity' };
    await publish(
      await server.client.createCommentModeration({ communityAddress: board, signer, commentCid, commentModeration }),
    );
  }
  await until(async () => (await publishedThreads(server, board)).filter(({ archived }) => archived).length === EXCESS);
  const seconds = (performance.now() - began) / 1000;
  await server.stop();
  return seconds;
}

async function timeFiveleaf(folder: string, board: string): Promise<number> {
  const env = { ...process.env, FIVELEAF_HOME: folder, FIVELEAF_NETWORK: 'local' };
  const child = spawn(process.execPath, ['bin/fiveleaf.js', 'serve'], { env, stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    await once(child.stdout, 'data');
    const contact = readContact(homeAt(folder));
    const api = contact && (await attachToCore(contact, false))?.api;
    if (!api) throw new Error('Fiveleaf did not start.');
    const ref = { site: FIVECHAN, board };
    await api.call('board.refresh', ref);
    const began = performance.now();
    await api.call('manager.save', { board, settings: { perPage: THREADS - EXCESS, pages: 1 } });
    await until(
      async () => (await api.call('board.get', ref)).threads.filter(({ archived }) => archived).length === EXCESS,
    );
    return (performance.now() - began) / 1000;
  } finally {
    child.kill();
    await once(child, 'exit');
  }
}

// The RPC server adds listeners for each post in flight, and many posts are sent at once.
setMaxListeners(0);
const root = mkdtempSync(path.join(tmpdir(), 'fiveleaf-bench-'));
try {
  const [theirs, ours] = [path.join(root, 'rpc'), path.join(root, 'fiveleaf')];
  const { board, moderator, oldest } = await makeBoard(theirs);
  cpSync(theirs, ours, { recursive: true });
  const fiveleaf = await timeFiveleaf(ours, board);
  const baseline = await timeBaseline(theirs, board, moderator, oldest);
  const figure = `${fiveleaf.toFixed(1)} s; one at a time over RPC ${baseline.toFixed(1)} s; ${(baseline / fiveleaf).toFixed(1)}× as fast`;
  report(`archiving ${EXCESS} of ${THREADS} threads`, figure, 'at least 5×, goal 10×', baseline >= 5 * fiveleaf);
} finally {
  rmSync(root, { recursive: true, force: true });
}
// pkc-js leaves timers behind, which would keep this process alive.
process.exit();
