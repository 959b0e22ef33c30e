import { z } from 'zod';
import type { BoardRef } from '#shared/model/refs';
import { mediaIdOf } from '../../store/media-index';
import type { Store } from '../../store/store';
import { FILE_FIELDS, postIdOf, postSchema, type RawFile, type RawPost } from './answers';
import { mapRawFiles, rawFilesOf, siteFileRecord, siteFiles } from './file-records';
import type { PostOrigin } from './site-config';

const proofSchema = z.object({ post: postSchema });
/** The fields that a poster wrote. */
const WORDS = ['name', 'trip', 'sub', 'embed'] as const;

export const wordsOf = (html: string = ''): string => html.replace(/<[^<>]*>|\s/g, '');

export function postOfProof(proof: string | null | undefined): RawPost | undefined {
  return proof ? proofSchema.safeParse(JSON.parse(proof)).data?.post : undefined;
}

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
  isReused({ no, time, shown_time: shown }: RawPost): boolean {
    const earlier = this.earlier({ no });
    return (
      earlier !== undefined && (shown && earlier.shown_time ? earlier.shown_time !== shown : earlier.time !== time)
    );
  }

  /** The post to store in place of the saved one. */
  merge<Raw extends RawPost>(raw: Raw): Raw {
    const earlier = this.earlier(raw);
    if (!earlier) return raw;
    const merged = this.#store.settings.get().honourDeletions ? raw : this.#undiminished(raw, earlier);
    this.#carryFilesOver(merged);
    return merged;
  }

  /** The post as it was last stored. */
  earlier(post: Pick<RawPost, 'no' | 'reuse'>): RawPost | undefined {
    return postOfProof(this.#store.threads.proof(this.#ref, postIdOf(post)));
  }

  #undiminished<Raw extends RawPost>(raw: Raw, earlier: RawPost): Raw {
    const hasFilesIn = (post: RawPost): boolean => siteFiles(this.#origin, post).files.some(({ deleted }) => !deleted);
    const hasFiles = hasFilesIn(earlier);
    const savedFields = (fields: readonly (keyof RawPost)[]): object =>
      Object.fromEntries(fields.map((field) => [field, earlier[field]]));
    // The site's own post takes the place of an archive's copy, except for a file that only the archive has.
    if (earlier.archive_copy) return hasFilesIn(raw) || !hasFiles ? raw : { ...raw, ...savedFields(FILE_FIELDS) };
    const kept = [...WORDS.filter((field) => earlier[field]), ...(hasFiles ? FILE_FIELDS : [])];
    // Take the new text only if it extends the saved one: a site may append a ban notice, or a catalog truncate a text.
    const isContinued =
      wordsOf(raw.com).startsWith(wordsOf(earlier.com).replace(/(?:\.{3}|…|&hellip;)$/, '')) &&
      wordsOf(raw.com).length >= wordsOf(earlier.com).length;
    const merged = {
      ...raw,
      ...savedFields(kept),
      com: isContinued || earlier.shortened ? raw.com : earlier.com,
    };
    return hasFiles ? this.#withFatesOfFiles(merged, raw) : merged;
  }

  /** Marks the saved files that the site's copy no longer has, and covers those that it has made spoilers. */
  #withFatesOfFiles<Raw extends RawPost>(saved: Raw, sent: RawPost): Raw {
    const keyOf = (file: RawFile): string | undefined => {
      const url = siteFileRecord(this.#origin, file)?.url;
      return url && (file.tim || url);
    };
    const onSite = new Map(rawFilesOf(sent).map((file) => [keyOf(file), file]));
    return mapRawFiles(saved, (file) => {
      const key = keyOf(file);
      const now = onSite.get(key);
      if (!key || file.archive_file) return file;
      // An archive states its files' addresses, and changes them when it moves its files to another host.
      const moved = file.file_path && file.md5 && !now && rawFilesOf(sent).find(({ md5 }) => md5 === file.md5);
      if (moved && moved.file_path)
        return { ...file, file_path: moved.file_path, thumb_path: moved.thumb_path, taken_down: undefined };
      if (!now) return { ...file, taken_down: 1 };
      const { fpath, spoiler, tn_w, tn_h, thumb, thumb_path, thumb_found } = now;
      return { ...file, fpath, spoiler, tn_w, tn_h, thumb, thumb_path, thumb_found, taken_down: undefined };
    });
  }

  /** Maps stored files to their new links, which change with the site's media address. */
  #carryFilesOver(raw: RawPost): void {
    const files = siteFiles(this.#origin, raw).files;
    const stored = files.length > 0 ? (this.#store.threads.byId(this.#ref, postIdOf(raw))?.post.files ?? []) : [];
    files.forEach(({ url, name, md5 }, position) => {
      const before = stored[position];
      // An archive's thumbnail may have stood in for the file, under its name.
      if (before?.url === before?.thumbnailUrl && before?.md5 !== md5) return;
      if (url && before?.name === name && before.url !== url) this.#store.media.addAlias(before.id, mediaIdOf(url));
    });
  }
}
