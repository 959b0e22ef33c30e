import { quotedNumbers } from './quoted-numbers';
import type { Post } from '../model/post';
import { tokensOf } from './post-tokens';

/** The fields of a post that are needed to draw a link to it. */
export interface LinkedPost {
  id: string;
  number?: number;
  own: boolean;
}

export interface PostLinks {
  /** The loaded posts that the text quotes. */
  quoted: LinkedPost[];
  /** The posts that this post answers without quoting them. */
  unquoted: LinkedPost[];
  backlinks: LinkedPost[];
}

/** Pairs each post with its links to and from the others. */
export function linkPosts(posts: readonly Post[]): { post: Post; links: PostLinks }[] {
  const entries = posts.map((post) => {
    const links: PostLinks = { quoted: [], unquoted: [], backlinks: [] };
    return { post, links };
  });
  const byId = new Map(entries.map((entry) => [entry.post.id, entry]));
  const byNumber = new Map(entries.map((entry) => [entry.post.number, entry]));
  for (const { post, links } of entries) {
    const quoted = new Set(quotedNumbers(tokensOf(post)).flatMap((number) => byNumber.get(number) ?? []));
    const answered = post.repliesTo.flatMap((id) => byId.get(id) ?? []);
    for (const other of new Set([...quoted, ...answered])) {
      (quoted.has(other) ? links.quoted : links.unquoted).push(other.post);
      other.links.backlinks.push(post);
    }
  }
  return entries;
}

function sameList(a: readonly LinkedPost[], b: readonly LinkedPost[]): boolean {
  return (
    a.length === b.length &&
    a.every(({ id, number, own }, index) => id === b[index]?.id && number === b[index].number && own === b[index].own)
  );
}

export function sameLinks(a: PostLinks, b: PostLinks): boolean {
  return sameList(a.quoted, b.quoted) && sameList(a.unquoted, b.unquoted) && sameList(a.backlinks, b.backlinks);
}

/** The ids of the direct and indirect replies to posts that a filter hides `withReplies`, except the user's own. */
export function hiddenReplies(linked: readonly { post: Post; links: PostLinks }[]): Set<string> {
  const hidden = new Set<string>();
  const spreading = new Set(linked.flatMap(({ post }) => (post.verdict?.withReplies ? post.id : [])));
  if (spreading.size === 0) return hidden;
  for (const { post, links } of linked) {
    if (post.own || ![...links.quoted, ...links.unquoted].some(({ id }) => spreading.has(id))) continue;
    hidden.add(post.id);
    spreading.add(post.id);
  }
  return hidden;
}
