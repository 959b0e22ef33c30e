import type { CID } from 'multiformats/cid';
import { giveWay } from '#common/async/slices';
import { parseCid } from '../../block-format';
import { fetchDag } from '../../content/fetch-dag';
import type { BlockSource } from '../../content/transfer';
import type { IpfsStore } from '../../store';
import type { RpcCall, RpcCommands } from '../../rpc-server/call';

const MAX_PIN_BYTES = 1024 * 1024 * 1024;

function cidsOf(call: RpcCall): CID[] {
  return call.args().map((path) => parseCid(path.replace(/^\/ipfs\//, '')));
}

/** pkc-js recognises these commands' errors by their text, so it is the same as Kubo's. */
export function pinCommands({ blocks, pins, garbage }: IpfsStore, source: BlockSource): RpcCommands {
  return {
    async 'pin/add'(call) {
      const cids = cidsOf(call);
      for (const cid of cids.filter((each) => !pins.has(each))) {
        await garbage.protect(async () => {
          await fetchDag(source, blocks, cid, { maxBytes: MAX_PIN_BYTES, signal: call.signal });
          pins.add(cid);
        });
      }
      return { json: { Pins: cids.map(String) } };
    },

    async 'pin/rm'(call) {
      const cids = cidsOf(call);
      for (const cid of cids) {
        if (!pins.remove(cid)) throw new Error('not pinned or pinned indirectly');
        await giveWay();
      }
      return { json: { Pins: cids.map(String) } };
    },

    'pin/ls'(call) {
      const cids = cidsOf(call);
      const missing = cids.find((cid) => !pins.has(cid));
      if (missing) throw new Error(`path '${missing.toString()}' is not pinned`);
      const listed = cids.length > 0 ? cids.map(String) : pins.list();
      return { lines: listed.map((cid) => ({ Cid: cid, Type: 'recursive' })) };
    },
  };
}
