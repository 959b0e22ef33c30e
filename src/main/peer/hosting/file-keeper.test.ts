import { expect, it } from 'vitest';
import { isStored, startPair } from '#support/unit/ipfs-nodes';
import { FileKeeper } from './file-keeper';

it('keeps copies up to the board’s total, and they stay when the poster leaves', async () => {
  const [host, poster] = await startPair();
  const links: { cid: string; link: string }[] = [];
  const parts = { engine: host.engine, board: 'board', links: () => links, totalBytes: 2500, log: () => undefined };
  const keeper = new FileKeeper(parts, true);
  await keeper.reconcile();

  const paths: string[] = [];
  for (const post of [1, 2, 3, 4]) {
    paths.push(`${await poster.engine.shareFile(`own/${post}`, 'a.png', new Uint8Array(1000).fill(post))}/a.png`);
    links.push({ cid: `post${post}`, link: `https://gateway.test/ipfs/${paths.at(-1)}` });
  }
  await keeper.reconcile();
  await poster.engine.stop();

  const kept = host.engine.holds('board/board/').map(({ cid }) => `${cid}/a.png`);
  expect(kept).toHaveLength(2);
  for (const path of kept) expect(await isStored(host, path)).toBe(true);
});
