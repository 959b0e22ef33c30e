import * as dagPb from '@ipld/dag-pb';
import type { CID } from 'multiformats/cid';
import * as raw from 'multiformats/codecs/raw';
import { cidOfBlock, cidOfHash, hashOf, parseCid } from '../../block-format';
import { importFile } from '../../content/import-file';
import { readFile } from '../../content/read-file';
import type { BlockSource } from '../../content/transfer';
import type { IpfsStore } from '../../store';
import type { RpcCommands } from '../../rpc-server/call';

/** Files pass through memory whole. The largest that pkc-js makes are pages of replies, of a few MiB. */
export const MAX_FILE_BYTES = 64 * 1024 * 1024;
const MAX_BLOCK_BYTES = 2 * 1024 * 1024;

export function contentCommands({ blocks, pins, garbage }: IpfsStore, source: BlockSource): RpcCommands {
  return {
    async add(call) {
      call.allowOnly({ 'cid-version': '0', 'raw-leaves': 'false', 'wrap-with-directory': 'false', hash: 'sha2-256' });
      const store = !call.flag('only-hash');
      const pin = store && call.flag('pin', true);
      const { name, bytes } = await call.upload(MAX_FILE_BYTES);
      return garbage.protect(async () => {
        const { cid, dagSize } = await importFile(bytes, 0, (part, block) => {
          if (store) blocks.put(part, block);
        });
        if (pin) pins.add(cid);
        return { json: { Name: name || cid.toString(), Hash: cid.toString(), Size: String(dagSize) } };
      });
    },

    async cat(call) {
      call.allowOnly({ offset: '0' });
      const length = call.count('length') ?? Infinity;
      const maxBytes = Math.min(length, MAX_FILE_BYTES);
      const excess = length === maxBytes ? 'cut' : 'refuse';
      return { bytes: await readFile(source, call.arg(), { maxBytes, excess, signal: call.signal }) };
    },

    async 'block/put'(call) {
      const isNode = call.text('cid-codec') === 'dag-pb';
      call.allowOnly({ format: 'raw', 'cid-codec': isNode ? 'dag-pb' : 'raw', mhtype: 'sha2-256' });
      const { bytes } = await call.upload(MAX_BLOCK_BYTES);
      const cid = cidOfBlock(bytes, 1, isNode ? dagPb.code : raw.code);
      blocks.put(cid, bytes);
      if (call.flag('pin')) pins.add(cid);
      return { json: { Key: cid.toString(), Size: bytes.length } };
    },

    // pkc-js erases a purged post with this command, so there is no grace period.
    'block/rm'(call) {
      const force = call.flag('force');
      const cids = call.args().map(parseCid);
      const needed = garbage.neededAmong(cids.map(hashOf));
      const remove = (cid: CID): string | undefined => {
        if (needed.has(hashOf(cid))) return 'pinned: recursive';
        return blocks.remove(cid) || force ? undefined : `ipld: could not find ${cid.toString()}`;
      };
      return { lines: cids.map((cid) => ({ Hash: cid.toString(), Error: remove(cid) })) };
    },

    async 'repo/gc'(call) {
      const removed = await garbage.collect(call.signal);
      return { lines: removed.map((hash) => ({ Key: { '/': cidOfHash(hash, 1, raw.code).toString() } })) };
    },
  };
}
