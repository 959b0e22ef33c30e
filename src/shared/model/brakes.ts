import { z } from 'zod';
import { counted } from './counted';
import { countSchema } from './lifecycle';
import { LIMITS } from './limits';

// A hosted board's brakes on spam. Keys are free, so most of them count for the whole board. Staff are exempt.

const HOST = /^(?!-)[\p{L}\p{N}-]+(\.[\p{L}\p{N}-]+)*$/u;

function blocklist(what: string, entry: z.ZodType<string, string>): z.ZodType<string[], string[]> {
  return z
    .array(entry)
    .max(LIMITS.blocklistEntries, `A board blocks at most ${LIMITS.blocklistEntries} ${what}.`)
    .transform((entries) => [...new Set(entries)]);
}

/** Each number is off while it is absent. */
export const brakesSchema = z.object({
  /** Regulars' threads are counted apart from others', so that a flood cannot use up their share. */
  threadsPerHour: countSchema.optional(),
  /** A key's first post counts, and so do those past `LIMITS.freePostsPerHour` until it is a regular's. */
  newcomerPostsPerHour: countSchema.optional(),
  /** What happens to a post that is past either rate. */
  overRate: z.enum(['hold', 'refuse']),
  /** A poster's posts wait in the queue until one of them is on the board. */
  holdNewcomers: z.boolean(),
  /** A post that would cost a thread its place waits in the queue, unless it is a regular's. */
  protectThreads: z.boolean(),
  /** For this long, the board refuses a text that it has taken already. */
  repeatMinutes: countSchema.max(1440, 'A text is remembered for at most 1,440 minutes.').optional(),
  words: blocklist(
    'words',
    z
      .string()
      .trim()
      .max(200, 'A blocked word has at most 200 characters.')
      .regex(/[\p{L}\p{N}\p{S}]/u, 'A blocked word needs a letter, a digit or a symbol.')
      .transform((word) => word.replace(/\s+/g, ' ')),
  ),
  /** A host's subdomains are blocked with it. */
  hosts: blocklist(
    'hosts',
    z
      .string()
      .trim()
      .toLowerCase()
      .max(2000)
      .transform((text) => text.replace(/^[a-z]+:\/\/|^\*?\.|\.?(:\d+)?([/?#].*)?$/g, ''))
      .pipe(z.string().regex(HOST, { error: ({ input }) => `“${String(input)}” is not a host like example.com.` })),
  ),
  files: blocklist(
    'files',
    z
      .string()
      .trim()
      .toLowerCase()
      .regex(/^[\da-f]{64}$/, 'A file is blocked by its SHA-256, which is 64 hexadecimal digits.'),
  ),
});

export const BLOCKLISTS = ['words', 'hosts', 'files'] as const;

export type Brakes = z.infer<typeof brakesSchema>;

export const NO_BRAKES: Brakes = {
  overRate: 'hold',
  holdNewcomers: false,
  protectThreads: false,
  words: [],
  hosts: [],
  files: [],
};

/** What a board starts with if it is made in the window, or with `board create --brakes`. */
export const DEFAULT_BRAKES = {
  ...NO_BRAKES,
  threadsPerHour: 20,
  newcomerPostsPerHour: 20,
  protectThreads: true,
  repeatMinutes: 60,
} satisfies Brakes;

export function sayBraked({ held, refused }: { held: number; refused: number }): string {
  const parts = [
    held > 0 && `held ${counted(held, 'post')} for approval`,
    refused > 0 && `refused ${counted(refused, 'post')}`,
  ];
  return `The brakes on spam have ${parts.filter(Boolean).join(' and ')}.`;
}
