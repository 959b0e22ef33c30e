import { z } from 'zod';
import type { PostMarks } from '#shared/model/post';
import { describeFlair } from '#shared/posting/flairs';
import type { Comment } from '../wire/comment';

const MOST_FLAGS = 3;
const issuedSchema = z.object({ '5chan': z.object({ country: z.string() }) });
const grantedSchema = z.object({ community: z.object({ flairs: z.unknown() }) });
const flairsSchema = z.array(z.object({ text: z.string() })).catch([]);

/** A country flag is shown only if the board assigned it. Any other flag or tag may be the poster's own choice. */
export function flagsOf(comment: Comment, authorInUpdate: unknown): NonNullable<PostMarks['flags']> {
  const isIssued = '5chan' in comment && !comment.signature.signedPropertyNames.includes('5chan');
  const country = isIssued ? issuedSchema.safeParse(comment).data?.['5chan'].country : undefined;
  const textsOf = (flairs: unknown): string[] => (flairs ? flairsSchema.parse(flairs).map(({ text }) => text) : []);
  const granted = textsOf(grantedSchema.safeParse(authorInUpdate).data?.community.flairs).filter((text) =>
    text.startsWith('flag:'),
  );
  const chosen = textsOf(comment.flairs).filter((text) => !text.startsWith('flag:country:'));
  const texts = [...granted, ...chosen, ...(country && granted.length === 0 ? [`flag:country:${country}`] : [])];
  return [...new Map(texts.map(describeFlair).map((flag) => [flag.label, flag])).values()].slice(0, MOST_FLAGS);
}
