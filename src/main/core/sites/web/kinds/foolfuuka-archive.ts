import { z } from 'zod';
import { ALL_BOARDS, type SiteSearch } from '#shared/model/archive-site';
import { postSchema, unusable } from '../answers';
import { contentOf, phpArray } from './foolfuuka-json';
import { fuukaPostSchema, toChanPost } from './foolfuuka-post';
import type { ArchiveApi, RawHits, SiteDocument } from './kind';

const HITS_PER_PAGE = 25;

const pageSchema = z.object({ posts: phpArray });
/** Only the fork that today's archives run sends `meta`. Without it, PHP writes the answer as a list. */
const hitsSchema = z.union([
  z.tuple([pageSchema]).transform(([page]) => ({ 0: page, meta: undefined })),
  z.object({
    0: pageSchema,
    meta: z.object({ total_found: z.coerce.number(), max_results: z.coerce.number() }).optional().catch(undefined),
  }),
]);

function searchPath({ board, field, words, page }: SiteSearch): string {
  const query = new URLSearchParams({
    ...(board !== ALL_BOARDS && { boards: board }),
    // FoolFuuka decodes a value twice.
    [field]: words.replaceAll('%', '%25'),
    ghost: 'none',
    page: String(page),
  });
  return `/_/api/chan/search/?${query}`;
}

function hits(document: SiteDocument, { page }: SiteSearch): RawHits {
  const json = contentOf(document, /no results/i);
  if (json === undefined) return { hits: [], hasMore: false, ...(page === 1 && { total: 0 }) };
  const sent = hitsSchema.safeParse(json).data;
  if (!sent) throw unusable('the result of a search');
  const { total_found: total, max_results: limit = Infinity } = sent.meta ?? {};
  // Past its limit, an archive sends the last match again for every page.
  const posts = (page - 1) * HITS_PER_PAGE < limit ? sent[0].posts : [];
  return {
    hits: posts.flatMap((each) => {
      const read = fuukaPostSchema.safeParse(each).data;
      const post = read && !read.subnum && postSchema.safeParse(toChanPost(read)).data;
      return post && read.board ? { board: read.board.shortname, post } : [];
    }),
    total,
    ...(total !== undefined && total > limit && { limit }),
    hasMore: total === undefined ? posts.length >= HITS_PER_PAGE : page * HITS_PER_PAGE < Math.min(total, limit),
  };
}

function threadOfPost(document: SiteDocument): string | undefined {
  const json = contentOf(document, /not found/i);
  if (json === undefined) return undefined;
  const post = fuukaPostSchema.safeParse(json).data;
  if (!post) throw unusable('a post');
  return String(post.thread_num);
}

export const foolfuukaArchive: ArchiveApi = {
  postPath: (board, post) => `/_/api/chan/post/?board=${board}&num=${post}`,
  threadOfPost,
  searchPath,
  hits,
};
