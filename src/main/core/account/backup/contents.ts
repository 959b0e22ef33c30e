import { z } from 'zod';
import { draftSchema } from '#shared/model/draft';
import { filterRuleSchema } from '#shared/model/filter';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { threadRefSchema } from '#shared/model/refs';
import { anchorSchema } from '#shared/model/watching';
import { subscribedBoards } from '../../sites/subscriptions';
import type { Store } from '../../store/store';
import { damagedBackup } from './envelope';

// What a backup holds, as JSON. Users have such files, so a schema change that refuses them needs a new version.

const id = z.string().min(1).max(200);

/** An array schema that throws at the first wrong item. Zod's own would collect an error for each of millions. */
function listOf<Item extends z.ZodType>(item: Item, most = Infinity): z.ZodType<z.output<Item>[]> {
  return z
    .custom<unknown[]>((value) => Array.isArray(value) && value.length <= most)
    .transform((items) => items.map((each) => item.parse(each)));
}

const identitySchema = z.object({
  name: z.string().trim().min(1).max(100),
  /** The key's 32 bytes in base64, unpadded. */
  privateKey: z.string().regex(/^[\dA-Za-z+/]{43}$/),
  current: z.boolean(),
  /** Posts are nested in their identity, whose row id differs between data folders. The board may be `ANY_BOARD`. */
  posts: listOf(z.object({ site: id, board: z.string().max(200), thread: id, post: id })),
  /** The form's name on each board. 0.1.0 wrote none. */
  names: listOf(z.object({ site: id, board: id, name: draftSchema.shape.name })).optional(),
});

const watchedSchema = z.object({
  ref: threadRefSchema,
  title: z.string().transform((title) => title.slice(0, 1_000)),
  ended: z.enum(['archived', 'gone']).nullable(),
  anchor: anchorSchema.optional(),
  read: listOf(id),
});

const contentsSchema = z.object({
  /** Each setting is validated as it is restored, so that one invalid setting does not lose the rest. */
  settings: z.record(z.string(), z.unknown()),
  identities: listOf(identitySchema, LIMITS.userBackupIdentities),
  /** Each site is validated as it is restored, since a later version may know more kinds. 0.1.0 wrote none. */
  sites: listOf(z.unknown(), LIMITS.sites).optional(),
  subscriptions: listOf(z.string().min(1).max(300)),
  /** The watched threads, in the order in which they were watched. */
  watched: listOf(watchedSchema, LIMITS.watchedThreads),
  // Regular expressions are counted here, because checking one takes time even if it is then refused.
  filters: listOf(filterRuleSchema, LIMITS.filters).refine(
    (rules) => rules.filter(({ kind }) => kind === 'regex').length <= LIMITS.regexFilters,
  ),
});

export type BackupContents = z.infer<typeof contentsSchema>;

export function gatherContents(store: Store): BackupContents {
  const { settings, identities, sites, places, filters } = store;
  if (identities.all().length > LIMITS.userBackupIdentities)
    throw new FiveleafError('too-large', `A backup holds at most ${LIMITS.userBackupIdentities} identities.`);
  const names = store.names.all();
  // The contents are validated on writing too, so that every backup can be read back.
  return contentsSchema.parse({
    settings: settings.changed(),
    identities: identities.all().map((identity) => ({
      ...identity,
      current: identity.id === identities.current.id,
      posts: identities.postsOf(identity.id),
      names: names.filter((each) => each.identity === identity.address),
    })),
    sites: sites.added(),
    subscriptions: subscribedBoards(store).map(({ address }) => address),
    watched: places
      .watched()
      .toReversed()
      .map(({ title, ended, ...ref }) => ({
        ref,
        title,
        ended,
        anchor: places.anchor(ref),
        read: places.readPosts(ref),
      })),
    filters: filters.all(),
  });
}

export function parseContents(bytes: Buffer): BackupContents {
  try {
    return contentsSchema.parse(JSON.parse(bytes.toString()));
  } catch {
    // The parser's own message would quote the text, which has keys in it.
    throw damagedBackup('its contents are not what Fiveleaf writes');
  }
}
