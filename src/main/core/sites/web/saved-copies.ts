import { z } from 'zod';
import type { BoardRef } from '#shared/model/refs';
import { mediaIdOf } from '../../store/media-index';
import type { Store } from '../../store/store';
import { postSchema, type RawPost } from './answers';
import { siteFileRecords, type PostOrigin } from './records';

const proofSchema = z.object({ post: postSchema });
/** The fields that a poster wrote, and the fields that describe the post's files. */
const WORDS = ['name', 'trip', 'sub', 'embed'] as const;
const FILE_FIELDS = ['tim', 'ext', 'filename', 'fsize', 'md5', 'w', 'h', 'filedeleted', 'extra_files'] as const;

const wordsOf = (html: string = ''): string => html.replace(/<[^<>]*>|\s/g, '');

/** Protects saved posts from web sites, which sign nothing: a later copy may add to a post, never take from it. */
export class SavedCopies {
  readonly #store: Store;
  readonly #origin: PostOrigin;
  readonly #ref: BoardRef;

  constructor(store: Store, origin: PostOrigin) {
    this.#store = store;
    this.#origin = origin;
    this.#ref = { site: origin.config.id, board: origin.board };
  }

  /** Whether the site has given the number of a stored post to another. */
  isReused({ no, time }: RawPost): boolean {
    const earlier = this.#earlier(no);
    return earlier !== undefined && earlier.time !== time;
  }

  /** The post to store in place of the saved one. */
  merge<Raw extends RawPost>(raw: Raw): Raw {
    const earlier = this.#earlier(raw.no);
    if (!earlier) return raw;
    const merged = this.#store.settings.get().honourDeletions ? raw : this.#undiminished(raw, earlier);
    this.#carryFilesOver(merged);
    return merged;
  }

  #earlier(no: number): RawPost | undefined {
    const proof = this.#store.threads.proof(this.#ref, String(no));
    return proof === undefined ? undefined : proofSchema.safeParse(JSON.parse(proof)).data?.post;
  }

  #undiminished<Raw extends RawPost>(raw: Raw, earlier: RawPost): Raw {
    const hasFiles = siteFileRecords(this.#origin, earlier).some(({ deleted }) => !deleted);
    const kept = [...WORDS.filter((field) => earlier[field]), ...(hasFiles ? FILE_FIELDS : [])];
    // Take the new text only if it extends the saved one: a site may append a ban notice, or a catalog truncate a text.
    const isContinued =
      wordsOf(raw.com).startsWith(wordsOf(earlier.com).replace(/(?:\.{3}|…|&hellip;)$/, '')) &&
      wordsOf(raw.com).length >= wordsOf(earlier.com).length;
    return {
      ...raw,
      ...Object.fromEntries(kept.map((field) => [field, earlier[field]])),
      com: isContinued ? raw.com : earlier.com,
    };
  }

  /** Maps stored files to their new links, which change with the site's media address. */
  #carryFilesOver(raw: RawPost): void {
    const files = siteFileRecords(this.#origin, raw);
    const stored = files.length > 0 ? (this.#store.threads.byId(this.#ref, String(raw.no))?.post.files ?? []) : [];
    files.forEach(({ url, name }, position) => {
      const before = stored[position];
      if (url && before?.name === name && before.url !== url) this.#store.media.addAlias(before.id, mediaIdOf(url));
    });
  }
}
