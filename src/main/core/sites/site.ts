import type { Board, Reach } from '#shared/model/board';
import { FiveleafError } from '#shared/model/errors';
import type { BoardRef, Target, ThreadRef } from '#shared/model/refs';
import type { DownloadOptions } from '#common/http/download';
import type { Sender } from './sender';
import type { ProvenRecord, WholeThread } from '#common/records';

/** Verifies an exported copy of a thread, with no network. */
export interface Verifier {
  /** False if the site signs nothing, so that a copy can only be believed. */
  readonly proves: boolean;
  /** One result for each proof, in order. */
  posts(ref: ThreadRef, proofs: string[]): Promise<ProvenRecord[]>;
  /** Whether the link identifies the content of the file at this path, or `null` if the verifier cannot tell. */
  namesFile(url: string, file: string): Promise<boolean | null>;
}

export interface FileRequest {
  /** Whether the site's thumbnail is enough. */
  small: boolean;
  /** The thumbnail's address, if the file's post states it. */
  thumbnailUrl?: string;
  /** Whether this is a background download, which goes after other requests. */
  unhurried: boolean;
  /** Whether the user has since come to wait for a background download. */
  isAwaited?(): boolean;
  /** How the file itself is downloaded. A thumbnail has no stated size, and shows no progress. */
  download?: Pick<DownloadOptions, 'parts' | 'onProgress' | 'cutShort'>;
}

/**
 * Why a target is followed. A `passive` one is on the screen too, but is saved, and starts no network. A `tab` is open
 * behind another, and needs only its count.
 */
export type Interest = 'viewed' | 'passive' | 'background' | 'tab';

/** One source of boards. A site stores what it reads through `Ingest`, and views read the stored posts. */
export interface Site {
  readonly id: string;
  /** Returns the target if its ids have this site's form, or throws an error that says what is wrong. */
  check(target: Target): Target;
  /** Keeps the target up to date until the returned function is called. */
  follow(target: Target, interest?: Interest): () => void;
  /** Resolves once what is stored for the target is fresh. */
  refresh(target: Target): Promise<void>;
  /** As `refresh`, but stores the thread and its board's list even if they are unchanged. Posting needs it. */
  reread?(ref: ThreadRef): Promise<void>;
  /** Refreshes many threads of a board. Only a site on which that is cheaper than one by one has it. */
  refreshThreads?(board: BoardRef, threads: string[]): Promise<void>;
  /** The ids of a board's archived threads, newest first. Only a site that lists them apart from the others has it. */
  listArchive?(board: BoardRef): Promise<string[]>;
  /** A followed board's threads in its own order, from a site that may list more of them than are stored. */
  listOrder?(board: string): string[] | undefined;
  /** Reads all of a thread, even a deleted or removed one, and stores nothing. Gives `null` if none is found. */
  readWhole?(ref: ThreadRef): Promise<WholeThread | null>;
  /** Finds the real board and thread of a post whose id was taken for a thread's, if the site can tell. */
  locate?(ref: ThreadRef): Promise<ThreadRef | undefined>;
  /** Whether a followed board, or a thread of it, can be reached. A thread may fail although its board answers. */
  reach(board: string, thread?: string): Reach | undefined;
  /** The URL of the target's page for a web browser. */
  link(target: Target, postId?: string): string;
  /** Fetches a file. Only a site that hosts its own files has this, and they are fetched from nowhere else. */
  fetchFile?(url: string, request: FileRequest): Promise<{ bytes: Uint8Array; isThumbnail: boolean }>;
  /** Only an archive of another site has this. It can tell the thread of any post, whose number is given as `thread`. */
  readonly archive?: { locate(ref: ThreadRef): Promise<ThreadRef | undefined> };
  /** Only a web site has a `source`. A thread's id there is its opening post's number. */
  readonly source?: Board['source'];
  /** A read-only site has no sender. */
  readonly sender?: Sender;
  readonly verifier: Verifier;
}

export class Sites {
  readonly #byId: Map<string, Site>;
  readonly #other: (id: string) => Site | undefined;

  /** `other` looks up the sites that the user can add and remove. */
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

  /** The web site that has to fetch a file, if any. A site that is not added must not block other sites' posts. */
  ownerOfFile(linking: readonly string[]): Site | undefined {
    const sites = linking.map((id) => this.named(id));
    return sites.find(({ source }) => source?.added) ?? (sites.every(({ source }) => source) ? sites[0] : undefined);
  }

  named(id: string): Site {
    const site = this.#byId.get(id) ?? this.#other(id);
    if (!site) throw new FiveleafError('bad-input', `There is no site called “${id}”.`);
    return site;
  }

  forPosting(target: Target): { site: Site; sender: Sender } {
    const site = this.of(target);
    if (!site.sender)
      throw new FiveleafError('unsupported', `Fiveleaf can only read this site. Post at ${site.link(target)}`);
    return { site, sender: site.sender };
  }
}
