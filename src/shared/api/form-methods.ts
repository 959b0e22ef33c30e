import { z } from 'zod';
import { draftSchema } from '../model/draft';
import { dumpCommonSchema, dumpPostSchema, type Dump } from '../model/dump';
import type { PosterName } from '../model/poster-name';
import { boardRefSchema, targetSchema } from '../model/refs';

const nothing = z.object({});
const key = z.string().min(1).max(200);
const dump = z.object({ key });
const position = z.number().int().nonnegative();
const { name } = draftSchema.shape;

/** The calls behind the posting form's dumps and names. */
export const FORM_PARAMS = {
  'dump.list': nothing,
  'dump.add': z.object({
    target: targetSchema,
    post: dumpPostSchema,
    common: dumpCommonSchema,
    at: position.optional(),
  }),
  'dump.edit': dump.extend({ common: dumpCommonSchema.optional(), post: dumpPostSchema.optional() }),
  'dump.move': dump.extend({ post: key, to: position }),
  'dump.remove': dump.extend({ post: key }),
  'dump.start': dump.extend({ name: name.optional(), now: z.boolean().optional() }),
  'dump.pause': dump,
  'dump.discard': dump,
  'names.list': nothing,
  'names.set': boardRefSchema.extend({ identity: key, name }),
};

export interface FormResults {
  /** Oldest first. `dump` events tell of each change. */
  'dump.list': (Dump & { threadTitle?: string })[];
  /** Adds a post to the target's dump. If there is none, it begins one with `common`. */
  'dump.add': Dump;
  'dump.edit': null;
  'dump.move': null;
  'dump.remove': null;
  /**
   * Checks every post, and starts or resumes. With a `name`, the current identity sends the rest under that name.
   * `now` ends a wait, and forgets the cooldown that the board has named.
   */
  'dump.start': null;
  /** A post that the board may already have is left to finish. */
  'dump.pause': null;
  'dump.discard': null;
  'names.list': PosterName[];
  /** An empty name forgets it. */
  'names.set': null;
}
