import { counted } from '#shared/model/counted';
import { targetKey, type ThreadRef } from '#shared/model/refs';
import type { ImportReport } from '#shared/model/saved';

const MOST_REJECTED = 1_000;
const MOST_WARNINGS = 20;

/** Keeps the first lines and counts the rest, since a damaged import may have a fault in every file. */
class Lines {
  readonly #lines = new Set<string>();
  readonly #most: number;
  #more = 0;

  constructor(most: number) {
    this.#most = most;
  }

  add(line: string): void {
    if (this.#lines.size < this.#most) this.#lines.add(line);
    else if (!this.#lines.has(line)) this.#more++;
  }

  all(): string[] {
    return [...this.#lines, ...(this.#more > 0 ? [`And ${this.#more.toLocaleString('en')} more.`] : [])];
  }
}

/** What an import has done so far. */
export class ImportTally {
  readonly counts = {
    unproven: 0,
    unsignedFiles: 0,
    differing: 0,
    notShown: 0,
    absent: 0,
    incomplete: 0,
    notThreads: 0,
  };
  readonly #threads = new Map<string, { ref: ThreadRef; posts: number; isSigned: boolean }>();
  readonly #rejected = new Lines(MOST_REJECTED);
  readonly #warnings = new Lines(MOST_WARNINGS);

  get isEmpty(): boolean {
    return this.#threads.size === 0;
  }

  /** Counts an imported thread. Of several copies of one thread, the longest counts. */
  add(ref: ThreadRef, posts: number, isSigned: boolean): void {
    const key = targetKey(ref);
    this.#threads.set(key, { ref, posts: Math.max(posts, this.#threads.get(key)?.posts ?? 0), isSigned });
  }

  reject(lines: readonly string[]): void {
    for (const line of lines) this.#rejected.add(line);
  }

  warn(line: string): void {
    this.#warnings.add(line);
  }

  report(): ImportReport {
    const threads = [...this.#threads.values()];
    const { unproven, unsignedFiles, differing, notShown, absent, incomplete, notThreads } = this.counts;
    const counts = [
      unproven > 0 &&
        `${counted(unproven, 'file is', 'files are')} marked as unverified: a post signs only the link to its file.`,
      unsignedFiles > 0 &&
        `${counted(unsignedFiles, 'file is', 'files are')} marked as unverified, coming from an unsigned copy.`,
      differing > 0 &&
        `${counted(differing, 'file differs', 'files differ')} in size or MD5 from what was posted, as when a site has recompressed a picture: kept, and marked so.`,
      notShown > 0 && `Kept for download only: ${counted(notShown, 'file')}.`,
      absent > 0 && `Not there in full: ${counted(absent, 'file')}.`,
      incomplete > 0 && `${counted(incomplete, 'thread has', 'threads have')} fewer replies here than on the site.`,
      notThreads > 0 && `Passed over, since no thread could be read there: ${counted(notThreads, 'JSON file')}.`,
    ];
    return {
      threads: threads.map(({ ref }) => ref),
      posts: threads.reduce((sum, { posts }) => sum + posts, 0),
      unsignedPosts: threads.reduce((sum, { posts, isSigned }) => sum + (isSigned ? 0 : posts), 0),
      differingFiles: differing,
      notShownFiles: notShown,
      rejected: this.#rejected.all(),
      warnings: [...this.#warnings.all(), ...counts.filter((line) => line !== false)],
    };
  }
}
