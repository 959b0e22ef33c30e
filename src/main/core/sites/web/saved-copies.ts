import { z } from 'zod';
import type { BoardRef } from '#shared/model/refs';
import { mediaIdOf } from '../../store/media-index';
import type { Store } from '../../store/store';
import { postSchema, type RawPost } from './answers';
import { filesOf, type Origin } from './records';

const proofSchema = z.object({ post: postSchema });
/** What a poster wrote, and what describes their files. */
const WORDS = ['name', 'trip', 'sub', 'embed'] as const;
const FILE_FIELDS = ['tim', 'ext', 'filename', 'fsize', 'md5', 'w', 'h', 'filedeleted', 'extra_files'] as const;

const wordsOf = (html: string = ''): string => html.replace(/<[^<>]*>|\s/g, '');

/** Nothing is signed, so a later copy of a saved post may add to it and never take from it. */
export class SavedCopies {
  readonly #store: Store;
  readonly #origin: Origin;
  readonly #ref: BoardRef;

  constructor(store: Store, origin: Origin) {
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
    const hasFiles = filesOf(this.#origin, earlier).some(({ deleted }) => !deleted);
    const kept = [...WORDS.filter((field) => earlier[field]), ...(hasFiles ? FILE_FIELDS : [])];
    // A site adds to a text, as with the notice of a ban, and a catalog may have cut it short.
    const isContinued =
      wordsOf(raw.com).startsWith(wordsOf(earlier.com).replace(/(?:\.{3}|…|&hellip;)$/, '')) &&
      wordsOf(raw.com).length >= wordsOf(earlier.com).length;
    return {
      ...raw,
      ...Object.fromEntries(kept.map((field) => [field, earlier[field]])),
      com: isContinued ? raw.com : earlier.com,
    };
  }

  /** A file is known by its link, which changes with the site's media address. */
  #carryFilesOver(raw: RawPost): void {
    const files = filesOf(this.#origin, raw);
    const stored = files.length > 0 ? (this.#store.threads.byId(this.#ref, String(raw.no))?.post.files ?? []) : [];
    files.forEach(({ url, name }, position) => {
      const before = stored[position];
      if (url && before?.name === name && before.url !== url) this.#store.media.addAlias(before.id, mediaIdOf(url));
    });
  }
}
