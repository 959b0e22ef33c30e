import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import sharp from 'sharp';
import { inProcessDecoder } from '../media/decoder';
import type { ApiEvent } from '#shared/api/events';
import type { ThreadRef } from '#shared/model/refs';
import { MediaFiles } from '../../../src/main/core/media/media-files';
import { Emitter } from '#common/async/emitter';
import { Ingest } from '../../../src/main/core/sites/ingest';
import type { PostRecord, ProvenRecord, ThreadRecord } from '#common/records';
import { Sites, type Site } from '../../../src/main/core/sites/site';
import { openStore } from '../../../src/main/core/store/store';
import type { LibraryParts } from '../../../src/main/core/library/parts';

// For tests and benchmarks that need no real site: a real database and media folder, filled with made-up posts.

export const BOARD = { site: 'made-up', board: 'b' };
export const refOf = (thread: string): ThreadRef => ({ ...BOARD, thread });

/** A made-up verifier: a post's proof is the post itself. Real signatures are tested end to end. */
function believe({ thread }: ThreadRef, proof: string): ProvenRecord {
  const post = { ...(JSON.parse(proof) as PostRecord), proof };
  return { post, opens: post.id === thread ? threadOf(post) : undefined };
}

const SITE: Site = {
  id: BOARD.site,
  check: (target) => target,
  follow: () => () => undefined,
  refresh: async () => undefined,
  reach: () => undefined,
  link: () => '',
  verifier: {
    proves: true,
    posts: async (ref, proofs) => proofs.map((proof) => believe(ref, proof)),
    namesFile: async () => null,
  },
};

export function madeUpPost(number: number, text: string, fields: Partial<PostRecord> = {}): PostRecord {
  const post = {
    id: `p${number}`,
    number,
    timestamp: 1_700_000_000 + number,
    text,
    files: [],
    repliesTo: [],
    ...fields,
  };
  return { ...post, proof: JSON.stringify(post) };
}

export function withPicture(number: number, url: string, name = 'image.png'): PostRecord {
  return madeUpPost(number, '', { files: [{ url, name, kind: 'image', spoiler: false }] });
}

export function threadOf(op: PostRecord): ThreadRecord {
  return { op, replyCount: 0, bumpedAt: op.timestamp, pinned: false, locked: false, archived: false };
}

/** A picture of noise, so that it does not compress. */
export function noisyPicture(side: number): Promise<Buffer> {
  const noise = { type: 'gaussian', mean: 128, sigma: 60 } as const;
  return sharp({ create: { width: side, height: side, channels: 3, background: '#000', noise } })
    .png()
    .toBuffer();
}

export class TestLibrary implements LibraryParts {
  readonly folder: string;
  readonly store: LibraryParts['store'];
  readonly files: MediaFiles;
  readonly ingest: Ingest;
  readonly sites = new Sites([SITE]);
  readonly isFollowed = (): boolean => false;
  readonly #listed = new Map<string, ThreadRecord>();

  constructor(folder: string = mkdtempSync(path.join(tmpdir(), 'fiveleaf-library-'))) {
    this.folder = folder;
    this.store = openStore(path.join(folder, 'fiveleaf.sqlite'));
    this.files = new MediaFiles(path.join(folder, 'media'), this.store.media, inProcessDecoder);
    this.ingest = new Ingest(this.store, new Emitter<ApiEvent>(), this.isFollowed);
  }

  /** Stores a thread as if it had just been read, and returns its row id. */
  read(op: PostRecord, replies: PostRecord[] = []): number {
    this.#listed.set(op.id, { ...threadOf(op), replyCount: replies.length });
    this.ingest.storeListing(BOARD, { title: 'Made up', rules: [] }, [...this.#listed.values()]);
    this.ingest.storeReplies(BOARD, { thread: op.id, revision: 'r', replies });
    return this.store.saved.idOf(refOf(op.id)) ?? NaN;
  }

  filesOnDisk(): string[] {
    return readdirSync(this.folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile() && path.relative(this.folder, entry.parentPath).startsWith('media'))
      .map(({ name }) => name);
  }

  remove(): void {
    this.store.db.close();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
