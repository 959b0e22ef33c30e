import { z } from 'zod';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { threadRefSchema } from '#shared/model/refs';
import { parseJsonFile } from '#common/disk/parse-json';

// `docs/reference/export-format.md` describes the manifest. Every released version must stay readable.

export const MANIFEST_NAME = 'manifest.json';
export const FORMAT = 'fiveleaf-thread';
export const VERSION = 1;

const sha256 = z.string().regex(/^[\da-f]{64}$/, 'must be a SHA-256 in hex');
const innerPath = z
  .string()
  .max(1000)
  .refine((path) => !/^\/|[\\:\0]|(^|\/)\.\.(\/|$)/.test(path), 'must not lead out of the export');
const part = z.object({ path: innerPath, sha256 });
const side = z.int().min(1).max(100_000).optional();

const manifestSchema = threadRefSchema.extend({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  exportedAt: z.int(),
  posts: z
    .array(
      z.object({
        id: z.string().max(200),
        number: z.int().optional(),
        /** Who took the post off the board. A record that was saved earlier does not say. */
        removedBy: z.enum(['author', 'moderator', 'unknown']).optional(),
        /** The library has the removed post's content, even if its record says that it was removed. */
        kept: z.boolean().optional(),
        record: z.unknown(),
      }),
    )
    .max(LIMITS.threadReplies + 1),
  files: z.array(
    z.object({
      url: z.string(),
      bytes: z.int().min(0),
      width: side,
      height: side,
      original: part.optional(),
      thumbnail: part.optional(),
    }),
  ),
});

export type Manifest = z.infer<typeof manifestSchema>;
export type ManifestFile = Manifest['files'][number];

const headSchema = z.object({ format: z.literal(FORMAT), version: z.int() });

/** Parses a manifest, or gives `undefined` for another program's. */
export function parseManifest(name: string, bytes: Uint8Array): Manifest | undefined {
  const unusable = (cause: string): FiveleafError =>
    new FiveleafError('unsupported', `${name} cannot be used: ${cause}.`);
  const value = parseJsonFile(bytes, unusable);
  const head = headSchema.safeParse(value);
  if (!head.success) return undefined;
  if (head.data.version > VERSION) throw unusable('a newer Fiveleaf wrote it. Update this one');
  const parsed = manifestSchema.safeParse(value);
  if (parsed.success) return parsed.data;
  const { path = [], message = '' } = parsed.error.issues[0] ?? {};
  throw unusable(`${path.join('.')}: ${message}`);
}
