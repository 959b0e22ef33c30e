import * as dagPb from '@ipld/dag-pb';
import { UnixFS } from 'ipfs-unixfs';
import type { CID } from 'multiformats/cid';
import { expect, test } from 'vitest';
import { cidOfBlock } from '../block-format';
import { readFile } from './read-file';
import type { BlockSource } from './transfer';

/** Reads a file whose every level links `width` times to the next, and which claims to be empty. */
function readTower(leaf: Uint8Array, width: number, levels: number): Promise<Uint8Array> {
  const blocks = new Map<string, Uint8Array>();
  const source: BlockSource = { load: (cid) => Promise.resolve(blocks.get(String(cid)) ?? new Uint8Array()) };
  const add = (data: Uint8Array | undefined, links: CID[]): CID => {
    const block = dagPb.encode(dagPb.prepare({ Data: new UnixFS({ type: 'file', data }).marshal(), Links: links }));
    const cid = cidOfBlock(block, 0, dagPb.code);
    blocks.set(String(cid), block);
    return cid;
  };
  let top = add(leaf, []);
  for (let level = 0; level < levels; level++) top = add(undefined, Array<CID>(width).fill(top));
  return readFile(source, String(top), { maxBytes: 1_000, excess: 'refuse', signal: new AbortController().signal });
}

test('a file is held to the cap whatever size it claims', async () => {
  expect(await readTower(new Uint8Array(10), 10, 2)).toHaveLength(1_000);
  await expect(readTower(new Uint8Array(11), 10, 2)).rejects.toMatchObject({ code: 'too-large' });
});

test('a file of countless empty blocks comes to an end', async () => {
  await expect(readTower(new Uint8Array(), 100, 10)).rejects.toMatchObject({ code: 'too-large' });
});

test('a file that is nested without end is refused', async () => {
  await expect(readTower(new Uint8Array(1), 1, 100)).rejects.toMatchObject({ code: 'unsupported' });
});
