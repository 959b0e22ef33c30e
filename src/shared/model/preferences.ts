import { z } from 'zod';
import { changedKeysSchema } from './key-bindings';
import { LIMITS } from './limits';

export const THEMES = ['yotsuba', 'yotsuba-b', 'futaba', 'burichan', 'tomorrow', 'photon'] as const;
export type Theme = (typeof THEMES)[number];

export const FONT_SIZES = { smallest: 10, usual: 13, largest: 24 } as const;

const FONT_RANGE = `The font size is from ${FONT_SIZES.smallest} to ${FONT_SIZES.largest}.`;
const host = z
  .string()
  .trim()
  .toLowerCase()
  .max(253)
  .regex(/^(?:[\w-]+(?:\.[\w-]+)*\.?|\[[\da-f:]+\])$/, 'Give a host’s name alone, such as example.org.');

/** How the app looks and behaves for a reader. */
export const preferencesSchema = z.object({
  theme: z.enum(['system', ...THEMES]),
  /** The font size of posts, in pixels. */
  fontSize: z.int(FONT_RANGE).min(FONT_SIZES.smallest, FONT_RANGE).max(FONT_SIZES.largest, FONT_RANGE),
  customCss: z.string().max(LIMITS.cssCharacters, `Custom CSS has at most ${LIMITS.cssCharacters} characters.`),
  spellCheck: z.boolean(),
  /** No picture, video or sound is fetched or shown until it is asked for. */
  workMode: z.boolean(),
  hoverPreview: z.boolean(),
  /** If false, files load without asking only from peers and from `mediaHosts` and their subdomains. */
  loadFromAnyHost: z.boolean(),
  mediaHosts: z.array(host).max(LIMITS.mediaHosts, `At most ${LIMITS.mediaHosts} hosts can be listed.`),
  watchOwnThreads: z.boolean(),
  notifyOfReplies: z.boolean(),
  keys: changedKeysSchema,
  /** What closing the desktop window does. With `stay`, watching goes on in the tray. */
  whenClosed: z.enum(['ask', 'stay', 'quit']),
});

export type Preferences = z.infer<typeof preferencesSchema>;

export const PREFERENCE_DEFAULTS: Preferences = {
  theme: 'system',
  fontSize: FONT_SIZES.usual,
  customCss: '',
  spellCheck: false,
  workMode: false,
  hoverPreview: true,
  loadFromAnyHost: false,
  // Where 5chan's clients upload, and other large hosts. A poster cannot read their logs.
  mediaHosts: ['catbox.moe', 'x0.at', 'forgeimg.net', 'imgur.com', 'ibb.co', 'postimg.cc', 'wikimedia.org'],
  watchOwnThreads: true,
  notifyOfReplies: true,
  keys: {},
  whenClosed: 'ask',
};
