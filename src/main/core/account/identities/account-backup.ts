import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { isAlias, normalAlias } from '#shared/links/fivechan-ids';
import type { ImportedIdentity } from '#shared/model/directory';
import { FiveleafError } from '#shared/model/errors';
import { FIVECHAN } from '#shared/model/refs';
import { addressOfSeed, publicKeyOfSeed } from '#common/fivechan/keys';
import { parseJsonFile } from '#common/disk/parse-json';
import { ANY_BOARD, type Identity } from '../../store/identities';
import type { Store } from '../../store/store';

// Identities are imported and exported in the format of the official client's account backup.

const MOST_SUBSCRIPTIONS = 500;
const cid = z.string().regex(/^Qm\w{44}$/);
const commentSchema = z.object({ cid, postCid: cid.optional() });
const backupSchema = z.object({
  account: z.object({
    name: z.string().catch(''),
    signer: z.object({ privateKey: z.string(), type: z.literal('ed25519').optional(), address: z.string().optional() }),
    subscriptions: z.array(z.unknown()).catch([]),
  }),
  accountComments: z.array(z.unknown()).catch([]),
});

function refuse(cause: string): FiveleafError {
  return new FiveleafError('unsupported', `This account backup cannot be imported: ${cause}.`);
}

function parseBackup(bytes: Uint8Array): z.infer<typeof backupSchema> {
  const parsed = backupSchema.safeParse(parseJsonFile(bytes, refuse));
  if (!parsed.success) throw refuse('it has no account with an Ed25519 private key');
  return parsed.data;
}

/** Imports an account's key, subscriptions and post ids, but no settings, and makes it the current identity. */
export function importAccount({ db, identities, directory }: Store, bytes: Uint8Array): ImportedIdentity {
  const { account, accountComments } = parseBackup(bytes);
  const seed = Buffer.from(account.signer.privateKey, 'base64');
  if (seed.length !== 32) throw refuse('its private key is not 32 bytes of base64');
  if ((account.signer.address ?? addressOfSeed(seed)) !== addressOfSeed(seed))
    throw refuse('its private key does not belong to its address');

  const subscriptions = account.subscriptions
    .filter((each) => typeof each === 'string')
    .flatMap((text) =>
      isAlias(text) ? normalAlias(text) : /^12D3KooW[1-9A-HJ-NP-Za-km-z]{44}$/.test(text) ? text : [],
    )
    .slice(0, MOST_SUBSCRIPTIONS);
  const posts = accountComments.flatMap((each) => commentSchema.safeParse(each).data ?? []);
  const { id, name, address } = identities.add(account.name.trim().slice(0, 100) || 'Imported identity', seed);
  db.durably(() => {
    for (const subscription of subscriptions) directory.subscribe(subscription);
    for (const post of posts)
      identities.addOwnPost({ site: FIVECHAN, board: ANY_BOARD, thread: post.postCid ?? post.cid }, post.cid, id);
  });
  identities.use(id);
  return { id, name, address, current: true, subscriptions: subscriptions.length, ownPosts: posts.length };
}

export function exportAccount({ identities, directory }: Store, { id, name, privateKey, address }: Identity): string {
  const publicKey = publicKeyOfSeed(Buffer.from(privateKey, 'base64')).toString('base64').replace(/=+$/, '');
  const posts = new Map(
    identities
      .postsOf(id)
      .map(({ board, thread, post }) => [post, { cid: post, postCid: thread, communityAddress: board || undefined }]),
  );
  const account = {
    id: randomUUID(),
    name,
    author: { address },
    signer: { privateKey, publicKey, address, type: 'ed25519' },
    // Other clients know only 5chan's boards, whose addresses have no slash.
    subscriptions: directory.subscriptions().flatMap((each) => (each.address.includes('/') ? [] : each.address)),
  };
  return `${JSON.stringify({ account, accountComments: [...posts.values()], accountVotes: [], accountEdits: [] }, null, 2)}\n`;
}
