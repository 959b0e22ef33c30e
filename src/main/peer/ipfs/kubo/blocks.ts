import { z } from 'zod';
import { FiveleafError } from '#shared/model/errors';
import { cidOfBlock, hashOf } from '../block-format';
import { Arrivals } from '../content/arrivals';
import type { BlockSource } from '../content/transfer';
import type { IpfsStore } from '../store';
import type { KuboApi } from './api';

const trafficSchema = z.object({ TotalIn: z.number() });

/** Files are read from Kubo block by block, so that the same limits hold as on the embedded engine. */
export function blocksOfKubo(api: KuboApi, store: IpfsStore): BlockSource {
  const arrivals = new Arrivals(
    async () => (await api.json(trafficSchema, 'stats/bw', { proto: '/ipfs/bitswap/1.2.0' })).TotalIn,
  );
  return {
    async load(cid, signal, onArrival) {
      const block =
        store.blocks.get(cid) ??
        (await arrivals.during(api.bytes('block/get', { arg: cid.toString() }, { signal }), onArrival));
      if (hashOf(cidOfBlock(block, 1, cid.code)) === hashOf(cid)) return block;
      throw new FiveleafError('unsupported', 'Only CIDs with a SHA-256 hash can be fetched.');
    },
  };
}
