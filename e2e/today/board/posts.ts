import { createHmac, hkdfSync } from 'node:crypto';
import { commentCid } from '../wire/attachments';
import { now, omit, pick, type Fields } from '../wire/json';
import { Key, toBase64 } from '../wire/key';
import { sign, signerOf } from '../wire/signature';

export interface Post {
  cid: string;
  comment: Fields;
  /** The key that really wrote the post. */
  author: string;
  /** The key that the board signed the post with in place of the author's. */
  alias?: Key;
  parent?: Post;
  children: Post[];
  /** Set while the post waits in the mod queue. */
  held?: { reason?: string };
  number?: number;
  postNumber?: number;
  edit?: Fields;
  /** All moderations of the post, merged. */
  marks: Fields;
  votes: Map<string, number>;
  /** Further signed fields of the post's update. */
  extra: Fields;
}

export interface Keeping {
  pseudonymityMode?: string;
  held?: { reason?: string };
  /** Fields to add to the stored comment, outside its signature. */
  unsigned?: Fields;
  /** Changes the stored comment after signing, and before its cid is taken. */
  tamper?: (comment: Fields) => unknown;
  /** Fields to add to the comment's update, inside the signature. */
  update?: Fields;
}

export const threadOf = (post: Post): Post => (post.parent ? threadOf(post.parent) : post);
export const below = (post: Post): Post[] => post.children.flatMap((child) => [child, ...below(child)]);
export const isDeleted = (post: Post) => post.edit?.deleted === true;
export const isRejected = (post: Post) => post.marks.approved === false;
export const isRemoved = (post: Post) => post.marks.removed === true;
export const counts = (post: Post) => !post.held && !isRejected(post) && !isRemoved(post) && !isDeleted(post);
export const votesOf = (post: Post, vote: number) => [...post.votes.values()].filter((each) => each === vote).length;
export const scoreOf = (post: Post) => votesOf(post, 1) - votesOf(post, -1);

/** A board's database. It checks nothing. */
export class Posts {
  readonly #key: Key;
  readonly #byCid = new Map<string, Post>();
  readonly #aliases = new Map<string, Key>();
  readonly #bans = new Map<string, number>();
  readonly #flairs = new Map<string, Fields[]>();

  constructor(key: Key) {
    this.#key = key;
  }

  /** Every post, in the order of arrival. */
  get all(): Post[] {
    return [...this.#byCid.values()];
  }

  get threads(): Post[] {
    return this.all.filter((post) => !post.parent);
  }

  get(cid: string): Post | undefined {
    return this.#byCid.get(cid);
  }

  by(author: string): Post[] {
    return this.all.filter((post) => post.author === author);
  }

  isBanned(author: string): boolean {
    return (this.#bans.get(author) ?? 0) > now();
  }

  /** The author's standing (`author.community`): karma, first and last post, ban and flairs, given their posts. */
  standing(written: Post[]): Fields | undefined {
    const last = written.at(-1);
    const score = (posts: Post[]) => posts.reduce((sum, post) => sum + scoreOf(post), 0);
    return (
      last && {
        postScore: score(written.filter((post) => !post.parent)),
        replyScore: score(written.filter((post) => post.parent)),
        firstCommentTimestamp: Math.min(...written.map((post) => post.comment.timestamp)),
        lastCommentCid: last.cid,
        banExpiresAt: this.#bans.get(last.author),
        flairs: this.#flairs.get(last.author),
      }
    );
  }

  add(publication: Fields, { pseudonymityMode, held, unsigned, tamper, update }: Keeping): Post {
    const author = signerOf(publication);
    const parent = this.get(publication.parentCid);
    const scopeOf = (thread?: Post) => `${author} ${pseudonymityMode === 'per-author' ? '' : thread?.cid}`;
    const known = pseudonymityMode === 'per-reply' ? undefined : this.#aliases.get(scopeOf(parent && threadOf(parent)));
    const alias = pseudonymityMode ? (known ?? new Key()) : undefined;
    const anonymous = { ...omit(publication, 'signature'), author: pick(publication.author ?? {}, ['displayName']) };
    const previousCid = (parent?.children ?? this.threads).findLast((post) => !post.held)?.cid;
    const comment = {
      ...(alias ? { ...sign(anonymous, alias), pseudonymityMode } : publication),
      depth: parent ? parent.comment.depth + 1 : 0,
      ...(previousCid && { previousCid }),
      ...unsigned,
    };
    tamper?.(comment);

    const cid = commentCid(comment);
    if (this.#byCid.has(cid)) throw new Error(`The board already holds ${cid}.`);
    const extra = { ...(alias && { pseudonymityAuthorTag: this.#authorTag(publication, cid) }), ...update };
    const post: Post = { cid, comment, author, alias, parent, children: [], held, marks: {}, votes: new Map(), extra };
    if (alias) this.#aliases.set(scopeOf(threadOf(post)), alias);
    if (!held) this.#number(post);
    parent?.children.push(post);
    this.#byCid.set(cid, post);
    return post;
  }

  edit(post: Post, edit: Fields): void {
    post.edit = post.alias ? sign(omit(edit, 'signature', 'author'), post.alias) : edit;
  }

  moderate(post: Post, moderation: Fields): void {
    const { author, purged, approved } = moderation;
    if (author?.banExpiresAt) this.#bans.set(post.author, author.banExpiresAt);
    if (author?.flairs) this.#flairs.set(post.author, author.flairs);
    // A rejection with no reason and no other field purges the post.
    if (purged || (approved === false && Object.keys(moderation).length === 1)) return this.#purge(post);
    Object.assign(post.marks, omit(moderation, 'author', 'purged'), approved === false && { removed: true });
    if (approved !== undefined) post.held = undefined;
    if (approved) this.#number(post);
  }

  #purge(post: Post): void {
    for (const { cid } of [post, ...below(post)]) this.#byCid.delete(cid);
    if (post.parent) post.parent.children = post.parent.children.filter((child) => child !== post);
  }

  #number(post: Post): void {
    const next = (kind: 'number' | 'postNumber') => 1 + Math.max(0, ...this.all.map((each) => each[kind] ?? 0));
    post.number = next('number');
    if (!post.parent) post.postNumber = next('postNumber');
  }

  /** The tag by which an author's other devices recognise an aliased post as their own. */
  #authorTag({ signature }: Fields, cid: string): string {
    const secret = this.#key.secretWith(Buffer.from(signature.publicKey, 'base64'));
    const key = Buffer.from(hkdfSync('sha256', secret, '', 'pkc-pseudonymity-author-tag-v1', 32));
    return toBase64(createHmac('sha256', key).update(cid).digest().subarray(0, 16));
  }
}
