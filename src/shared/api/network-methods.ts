import { z } from 'zod';
import { passphraseSchema } from '../model/backup';
import type { DirectoryView, IdentityView, Subscription } from '../model/directory';
import { networkSettingsSchema } from '../model/network';
import type { Settings } from '../model/node';
import { boardRefSchema, threadRefSchema, type BoardRef, type ThreadRef } from '../model/refs';
import type { Thread } from '../model/thread';

const nothing = z.object({});
const address = z.string().min(1).max(200);
const identity = z.object({ id: z.int() });
const name = z.string().trim().min(1, 'An identity needs a name.').max(100, 'A name has at most 100 characters.');

export const NETWORK_PARAMS = {
  'settings.setNetwork': networkSettingsSchema.partial(),
  'directory.get': z.object({ offline: z.boolean() }),
  'directory.resolve': z.object({ alias: address, offline: z.boolean() }),
  'post.locate': threadRefSchema,
  'board.followers': boardRefSchema,
  'seed.set': boardRefSchema.extend({ seeded: z.boolean() }),
  'subscriptions.list': nothing,
  'subscriptions.threads': nothing,
  'subscriptions.set': z.object({ address: z.string().min(1).max(300), subscribed: z.boolean() }),
  'identities.list': nothing,
  'identities.create': z.object({ name }),
  'identities.rename': identity.extend({ name }),
  'identities.use': identity,
  'identities.offerExport': identity,
  'backup.offer': z.object({ passphrase: passphraseSchema }),
} as const;

export interface NetworkResults {
  /** Restarts the peer if the change concerns it. */
  'settings.setNetwork': Settings;
  /** Fetches the directory if the stored copy is an hour old, unless `offline`. */
  'directory.get': DirectoryView;
  /** The key of the board that a code or a name stands for. */
  'directory.resolve': string;
  /** The thread and board of a post whose id was given as a thread's. */
  'post.locate': ThreadRef | null;
  /** How many connected peers read the board. */
  'board.followers': number;
  /** Starts or stops seeding a board. Stopping returns once its pages are erased. */
  'seed.set': null;
  'subscriptions.list': Subscription[];
  /** The 300 most recently bumped threads of the subscribed boards, without pinned and archived ones. */
  'subscriptions.threads': { board: BoardRef; thread: Thread }[];
  'subscriptions.set': null;
  'identities.list': IdentityView[];
  'identities.create': IdentityView;
  'identities.rename': null;
  'identities.use': null;
  /** Where an identity's account backup can be downloaded, once. The page's own code never reads it. */
  'identities.offerExport': { href: string; name: string };
  /** Where an encrypted backup of all identities, settings and lists can be downloaded, once. */
  'backup.offer': { href: string; name: string };
}
