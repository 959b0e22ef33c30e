import { z } from 'zod';
import { LIMITS } from './limits';

const field = z.string().max(LIMITS.draftCharacters, `A draft holds at most ${LIMITS.draftCharacters} characters.`);

/** A picture as it was before it was converted or shrunk. */
const originalSchema = z.object({
  format: z.string().max(20),
  bytes: z.number(),
  width: z.number(),
  height: z.number(),
  /** How many pages or frames it had, if only the first was kept. */
  pages: z.number().optional(),
});
export type Original = z.infer<typeof originalSchema>;

/** A file that was uploaded to the core and stripped of its metadata. */
const uploadSchema = z.object({
  id: z.string().max(100),
  name: z.string().max(255),
  kind: z.enum(['image', 'video', 'audio']),
  mime: z.string().max(100),
  bytes: z.number(),
  width: z.number().optional(),
  height: z.number().optional(),
  original: originalSchema.optional(),
  /** Set if many computers cannot play the file's coding, such as `HEVC`. */
  rareCodec: z.string().max(100).optional(),
  /** The same for a video's sound alone. */
  rareSound: z.string().max(100).optional(),
});

/** What the composer holds. A post carries a link or a file, not both. */
export const draftSchema = z.object({
  name: field,
  subject: field,
  text: field,
  link: field,
  file: uploadSchema.optional(),
  spoiler: z.boolean(),
  /** Words such as `sage`. */
  options: z.string().max(200).optional(),
  /** The text of one of the board's flairs. */
  flair: z.string().max(200).optional(),
  /**
   * Whether a user with a role on the board posts with its label, or as anon. If a post does not say, the current
   * identity signs it as it is, with any label that it has. The form always says, and its box starts unticked.
   */
  staffLabel: z.boolean().optional(),
  /** The key of the failed outbox entry that this text came back from. Sending the draft replaces that entry. */
  returnedFrom: z.string().max(200).optional(),
});

export type Upload = z.infer<typeof uploadSchema>;
export type Draft = z.infer<typeof draftSchema>;

export const EMPTY_DRAFT: Draft = { name: '', subject: '', text: '', link: '', spoiler: false };

export function hasContent({ subject, text, link, file }: Draft): boolean {
  return Boolean(subject || text || link || file);
}

/** The form keeps its name apart from its draft, so this is how a draft is compared with what was sent. */
export function sameButForName(a: Draft, b: Draft): boolean {
  return sameDraft(a, { ...b, name: a.name });
}

export function sameDraft(a: Draft, b: Draft): boolean {
  return (
    a.name === b.name &&
    a.subject === b.subject &&
    a.text === b.text &&
    a.link === b.link &&
    a.spoiler === b.spoiler &&
    (a.options ?? '') === (b.options ?? '') &&
    (a.flair ?? '') === (b.flair ?? '') &&
    Boolean(a.staffLabel) === Boolean(b.staffLabel) &&
    a.file?.id === b.file?.id &&
    a.file?.name === b.file?.name
  );
}
