import { LRUCache } from 'lru-cache';
import type { RawFile, RawPost } from './answers';
import { mapRawFiles, rawFilesOf, siteFileRecord } from './file-records';
import { KINDS } from './kinds';
import type { Rank, SiteClient } from './site-client';
import type { PostOrigin } from './site-config';
import { fitsPicture, isMarkedSpoiler, namesThumbnail, thumbnailSizeOf, USUAL_COVER } from './spoiler-marks';

/** How many thumbnails are looked for after one read. The other doubtful files stay covered until the next. */
const MOST_CHECKS = 10;

/** Settles which files are spoilers where their sizes leave doubt, by asking the site for their thumbnails. */
export class SpoilerChecks {
  readonly #origin: PostOrigin;
  readonly #client: SiteClient;
  readonly #earlier: (post: RawPost) => RawPost | undefined;
  /** The sizes that the board's covers are known to have. */
  readonly #covers = new Set([USUAL_COVER]);
  /** Whether the thumbnail exists, by its stated size and its file's address. */
  readonly #found = new LRUCache<string, boolean>({ max: 5_000 });

  /** `earlier` gives a post as it was stored. */
  constructor(origin: PostOrigin, client: SiteClient, earlier: (post: RawPost) => RawPost | undefined) {
    this.#origin = origin;
    this.#client = client;
    this.#earlier = earlier;
  }

  /** The post with what is known of its doubtful files. */
  mark<Raw extends RawPost>(raw: Raw): Raw {
    if (!KINDS[this.#origin.config.kind].hasUnmarkedSpoilers) return raw;
    return mapRawFiles(raw, (file) => {
      if (!this.#isDoubtful(file)) return file;
      const isFound = this.#isFound(raw, file);
      return { ...file, spoiler: Number(!isFound), thumb_found: isFound === undefined ? undefined : Number(isFound) };
    });
  }

  /**
   * Looks for the doubtful files' thumbnails, and returns whether `mark` has learnt anything. `again` includes those
   * that were found before, since a moderator's spoiler deletes one and may change nothing in the JSON.
   */
  async check(posts: readonly RawPost[], rank: () => Rank, again: boolean): Promise<boolean> {
    if (!KINDS[this.#origin.config.kind].hasUnmarkedSpoilers) return false;
    // The misfits go first, since they teach the size of the site's cover.
    const files = posts
      .flatMap((post) => rawFilesOf(post).map((file) => ({ post, file })))
      .sort((a, b) => Number(fitsPicture(a.file)) - Number(fitsPicture(b.file)));
    const knownCovers = this.#covers.size;
    let checks = 0;
    for (const { post, file } of files) {
      const url = this.#isDoubtful(file) && siteFileRecord(this.#origin, file)?.url;
      if (!url || !(this.#isFound(post, file) === undefined || (again && this.#isFound(post, file)))) continue;
      const isFound = await this.#client.hasThumbnail(url, rank).catch(() => undefined);
      if (isFound === undefined) break;
      this.#found.set(this.#keyOf(file), isFound);
      this.#learnCover(file, isFound);
      if (++checks === MOST_CHECKS) break;
    }
    return checks > 0 || this.#covers.size > knownCovers;
  }

  #isDoubtful(file: RawFile): boolean {
    const size = thumbnailSizeOf(file);
    if (!size || isMarkedSpoiler(file) || namesThumbnail(file)) return false;
    return this.#covers.has(size) || !fitsPicture(file);
  }

  #isFound(post: RawPost, file: RawFile): boolean | undefined {
    if (!fitsPicture(file) && this.#covers.has(thumbnailSizeOf(file) ?? '')) return false;
    const key = this.#keyOf(file);
    if (this.#found.has(key)) return this.#found.get(key);
    const earlier = this.#earlier(post);
    const stored = earlier && rawFilesOf(earlier).find((each) => this.#keyOf(each) === key)?.thumb_found;
    if (stored === undefined) return undefined;
    this.#learnCover(file, stored === 1);
    return stored === 1;
  }

  #learnCover(file: RawFile, isFound: boolean): void {
    const size = thumbnailSizeOf(file);
    if (size && !isFound && !fitsPicture(file)) this.#covers.add(size);
  }

  #keyOf(file: RawFile): string {
    return `${thumbnailSizeOf(file)} ${file.tim}${file.ext}`;
  }
}
