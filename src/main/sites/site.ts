import type { Reach } from '#shared/model/board';
import { FiveleafError } from '#shared/model/errors';
import type { Target, ThreadRef } from '#shared/model/refs';
import type { Publisher } from './publisher';
import type { ProvenRecord } from './records';

/** Judges a copy of a thread with no network. */
export interface Verifier {
  /** One result for each proof, in order. */
  posts(ref: ThreadRef, proofs: string[]): Promise<ProvenRecord[]>;
  /** Whether the link means the file at this path, or `null` if it cannot tell. */
  namesFile(url: string, file: string): Promise<boolean | null>;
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
  /** Where a post is whose id was taken for a thread's, if the site can tell. */
  locate?(ref: ThreadRef): Promise<ThreadRef | undefined>;
  /** Known only while the board is followed. */
  reach(board: string): Reach | undefined;
  /** Absent on a site that can only be read. */
  readonly publisher?: Publisher;
  /** Absent on a site that signs nothing. */
  readonly verifier?: Verifier;
}

export class Sites {
  readonly #byId: Map<string, Site>;

  constructor(sites: readonly Site[]) {
    this.#byId = new Map(sites.map((site) => [site.id, site]));
  }

  /** The target's site, once it has approved the target's ids. */
  of(target: Target): Site {
    const site = this.#byId.get(target.site);
    if (!site) throw new FiveleafError('bad-input', `There is no site called “${target.site}”.`);
    site.check(target);
    return site;
  }

  forPosting(target: Target): { site: Site; publisher: Publisher } {
    const site = this.of(target);
    if (!site.publisher) throw new FiveleafError('unsupported', 'This site can only be read.');
    return { site, publisher: site.publisher };
  }
}
