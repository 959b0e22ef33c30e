import { internalsOf } from '../../src/main/peer/pkc/internals';
import type { LocalCommunity } from '../../src/main/peer/pkc/types';
import type { BoardRequest } from '../../src/main/peer/wire/request';
import type { Fields } from '../today/wire/json';
import { Key, toBase64 } from '../today/wire/key';
import { expect, type FiveleafNode } from './node';
import { signFor } from './odd-poster';
import { startStockNode } from './stock-node';

// Fiveleaf 0.1.0 accepted whatever pkc-js 0.0.23 accepts, so stock pkc-js can make the same board database as 0.1.0.

export interface OldBoard {
  community: LocalCommunity;
  staff: Key;
  /** Has pkc-js check and store a publication, and gives its cid if it is a post. */
  take(kind: keyof BoardRequest, fields: Fields, key?: Key): Promise<string>;
}

/** Makes a board in the folder of a node that is not running, has `fill` post to it, and returns its address. */
export async function leaveOldBoard(node: FiveleafNode, fill: (board: OldBoard) => Promise<void>): Promise<string> {
  const stock = await startStockNode([], {}, node.home);
  const staff = new Key();
  const community = (await stock.pkc.createCommunity({
    signer: { type: 'ed25519', privateKey: toBase64(new Key().seed) },
    title: 'Old board',
    roles: { [staff.address]: { role: 'moderator' } },
    features: { pseudonymityMode: 'per-reply' },
    settings: { challenges: [] },
  })) as LocalCommunity;
  const host = internalsOf(community);
  try {
    await community.start();
    await expect.poll(() => community.updateCid).toBeDefined();
    await fill({
      community,
      staff,
      async take(kind, fields, key) {
        const publication = JSON.parse(JSON.stringify(signFor(community.address, fields, key)));
        expect(await host._checkPublicationValidity({ [kind]: publication }, publication)).toBeUndefined();
        return (await host.storePublication({ [kind]: publication }))?.cid ?? '';
      },
    });
  } finally {
    // A stuck pkc-js would wait for ever to publish its edits.
    host._pendingEditProps = [];
    await stock.stop();
  }
  return community.address;
}
