import { parseJson, type Fields } from '../wire/json';
import { misfit, Page } from '../wire/shapes';
import { MAX_RECORD_BYTES, type Source } from './source';
import { judgeOf, verifyComment, verifyMembership, verifyUpdate, type KnownBoard } from './verify';

const FIRST_PAGE_BYTES = 1024 * 1024;
const MAX_PAGE_BYTES = 32 * FIRST_PAGE_BYTES;

export interface ReadPost {
  cid: string;
  comment: Fields;
  update: Fields;
  /** The cids in each sort of the post's replies, in the published order. */
  sorts: Record<string, string[]>;
}

/** One walk through a board's pages, which verifies all that it meets. */
export class Reading {
  /** Every thread and reply met so far, by cid. */
  readonly posts = new Map<string, ReadPost>();
  readonly #source: Source;
  readonly #board: KnownBoard;
  readonly #follows: boolean;
  /** The updates verified so far. The same update, with all replies below it, comes in several sorts. */
  readonly #verified = new Set<string>();

  /** With `follows` off, a reading verifies only the preloaded pages, and fetches none by cid. */
  constructor(source: Source, board: KnownBoard, { follows = true } = {}) {
    this.#follows = follows;
    this.#source = source;
    this.#board = board;
  }

  /** Every sort of a record's `posts`, or of the `replies` of `parent`. */
  async sorts({ pages = {}, pageCids = {} }: Fields = {}, parent?: ReadPost): Promise<Record<string, string[]>> {
    const sorts: Record<string, string[]> = {};
    for (const [key, first] of [...Object.entries<Fields>(pages), ...Object.entries<string>(pageCids)]) {
      const name: string = this.#board.record.pageSorts?.replies?.[key]?.name ?? key;
      const flat = parent !== undefined && name.endsWith('Flat');
      judgeOf(`The flat sort “${key}”`)(flat && parent.comment.depth > 0, `is under the reply ${parent?.cid}`);
      sorts[key] = [];
      for await (const entry of this.#entries(first)) sorts[key].push((await this.entry(entry, parent, flat)).cid);
    }
    return sorts;
  }

  async queue(): Promise<ReadPost[]> {
    const held: ReadPost[] = [];
    for (const first of Object.values<string>(this.#board.record.modQueue?.pageCids ?? {}))
      for await (const entry of this.#entries(first)) held.push(this.held(entry));
    return held;
  }

  /** An entry of the mod queue. */
  held(entry: Fields): ReadPost {
    const cid = this.#comment(entry.comment);
    verifyUpdate(this.#board, entry, cid, 'short');
    return { cid, comment: entry.comment, update: entry.commentUpdate, sorts: {} };
  }

  /** A thread, with the update that `postUpdates` holds for it. */
  async thread(cid: string, comment: Fields): Promise<ReadPost> {
    const failures: string[] = [];
    for (const folder of Object.values<string>(this.#board.record.postUpdates ?? {})) {
      const body = await this.#source
        .file(`${folder}/${cid}/update`, MAX_RECORD_BYTES)
        .catch((error: Error) => void failures.push(error.message));
      if (body) return this.entry({ comment, commentUpdate: parseJson(body) });
    }
    throw new Error(`The thread ${cid} has no update in postUpdates. ${failures.join(' ')}`);
  }

  async entry(entry: Fields, parent?: ReadPost, flat = false): Promise<ReadPost> {
    const { comment, commentUpdate: update } = entry;
    const cid = this.#comment(comment);
    const refuse = judgeOf(`The comment ${cid}`);
    refuse(comment.postCid !== (parent && (parent.comment.postCid ?? parent.cid)), 'is in a page of another thread');
    refuse(flat ? !comment.parentCid : comment.parentCid !== parent?.cid, 'is in a page of another parent');
    refuse(flat ? comment.depth < 1 : comment.depth !== (parent?.comment.depth ?? -1) + 1, 'has the wrong depth');

    const text = `${cid} ${flat} ${JSON.stringify(update)}`;
    if (this.#verified.has(text)) return this.posts.get(cid)!;
    verifyUpdate(this.#board, entry, cid, flat ? 'flat' : 'full');
    const post: ReadPost = { cid, comment, update, sorts: {} };
    if (!flat || !this.posts.has(cid)) this.posts.set(cid, post);
    post.sorts = await this.sorts(update.replies, post);
    this.#verified.add(text);
    return post;
  }

  #comment(comment: Fields): string {
    const cid = verifyComment(comment);
    verifyMembership(this.#board, comment, cid);
    return cid;
  }

  /** `first` is a preloaded page, or a page's cid. */
  async *#entries(first: Fields | string): AsyncGenerator<Fields> {
    if (typeof first !== 'string') yield* first.comments;
    if (!this.#follows) return;
    let cid: string | undefined = typeof first === 'string' ? first : first.nextCid;
    for (let maxBytes = FIRST_PAGE_BYTES; cid; maxBytes = Math.min(maxBytes * 2, MAX_PAGE_BYTES)) {
      const page = parseJson(await this.#source.file(cid, maxBytes));
      judgeOf(`The page ${cid}`)(misfit(Page, page));
      yield* page!.comments;
      cid = page!.nextCid;
    }
  }
}
