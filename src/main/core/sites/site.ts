import type { Board, Reach } from '#shared/model/board';
import { FiveleafError } from '#shared/model/errors';
import type { BoardRef, Target, ThreadRef } from '#shared/model/refs';
import type { Publisher } from './sender';
import type { ProvenRecord } from '#common/records';

/** Judges a copy of a thread with no network. */
export interface Verifier {
  /** False if the site signs nothing, so that a copy can only be believed. */
  readonly proves: boolean;
  /** One result for each proof, in order. */
  posts(ref: ThreadRef, proofs: string[]): Promise<ProvenRecord[]>;
  /** Whether the link means the file at this path, or `null` if it cannot tell. */
  namesFile(url: string, file: string): Promise<boolean | null>;
}

export interface FileRequest {
  /** A thumbnail will do. */
  small: boolean;
  /** Nobody is waiting for it. */
  unhurried: boolean;
}

/** One source of boards. It writes what it reads into the `Library`; views only ever read from there. */
export interface Site {
  readonly id: string;
  /** Returns the target if its ids have this site's form, or throws an error that says what is wrong. */
  check(target: Target): Target;
  /** Keeps the target up to date until the returned function is called. A `passive` follower starts no network. */
  follow(target: Target, passive?: boolean): () => void;
  /** Resolves once what is stored for the target is fresh. */
  refresh(target: Target): Promise<void>;
  /** Present where asking for many threads of a board at once costs less than asking for each. */
  refreshThreads?(board: BoardRef, threads: string[]): Promise<void>;
  /** Where a post is whose id was taken for a thread's, if the site can tell. */
  locate?(ref: ThreadRef): Promise<ThreadRef | undefined>;
  /** Known only while the board is followed. A thread may be out of reach although its board answers. */
  reach(board: string, thread?: string): Reach | undefined;
  /** The page for a web browser. */
  link(target: Target, postId?: string): string;
  /** Present on a site whose files are its own, and are fetched from nowhere else. */
  fetchFile?(url: string, request: FileRequest): Promise<{ bytes: Uint8Array; isThumbnail: boolean }>;
  /** Present on a web site. A thread's id there is its opening post's number. */
  readonly source?: Board['source'];
  /** Absent on a site that can only be read. */
  readonly publisher?: Publisher;
  readonly verifier: Verifier;
}

export class Sites {
  readonly #byId: Map<string, Site>;
  readonly #other: (id: string) => Site | undefined;

  /** `other` gives the sites that come and go. */
  constructor(sites: readonly Site[], other: (id: string) => Site | undefined = () => undefined) {
    this.#other = other;
    this.#byId = new Map(sites.map((site) => [site.id, site]));
  }

  /** The target's site, once it has approved the target's ids. */
  of(target: Target): Site {
    const site = this.named(target.site);
    site.check(target);
    return site;
  }

  /** Which of the sites that link to a file has to fetch it, if any. One that is not added must not hold up the others' posts. */
  ownerOfFile(linking: readonly string[]): Site | undefined {
    const sites = linking.map((id) => this.named(id));
    return sites.find(({ source }) => source?.added) ?? (sites.every(({ source }) => source) ? sites[0] : undefined);
  }

  named(id: string): Site {
    const site = this.#byId.get(id) ?? this.#other(id);
    if (!site) throw new FiveleafError('bad-input', `There is no site called “${id}”.`);
    return site;
  }

  forPosting(target: Target): { site: Site; publisher: Publisher } {
    const site = this.of(target);
    if (!site.publisher)
      throw new FiveleafError('unsupported', `Fiveleaf can only read this site. Post at ${site.link(target)}`);
    return { site, publisher: site.publisher };
  }
}
