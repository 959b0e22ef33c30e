import { portableStem, UniqueNames } from '#shared/links/portable-name';
import { isSiteId } from '#shared/links/site-address';
import { FiveleafError } from '#shared/model/errors';
import type { Post } from '#shared/model/post';
import type { ThreadRef } from '#shared/model/refs';
import type { Thread } from '#shared/model/thread';
import { isIntact } from '#common/disk/hash-file';
import type { MediaFile } from '../../store/media-index';
import type { ArchiveParts } from '../parts';

/** A stored file, and its path in the export. */
export interface Copy {
  name: string;
  source: string;
}

export interface ExportedFile {
  file: MediaFile;
  original?: Copy;
  thumbnail?: Copy;
}

/** A thread as it is stored at one moment, without what the user has hidden. */
export interface Snapshot {
  ref: ThreadRef;
  boardTitle?: string;
  /** The thread's page on its site, if that is a web site. */
  link?: string;
  thread: Thread;
  posts: Post[];
  /** Signed records by post id. */
  proofs: Map<string, string>;
  /** By attachment id. Two links to one file share an entry. */
  files: Map<string, ExportedFile>;
  /** Files that the posts link to, of which the original is not stored. */
  lacking: number;
  /** Files that no longer fit their hash, which a recipient would take for tampering. */
  damaged: number;
}

function hidesText({ hidden = [] }: Post): boolean {
  return hidden.includes('post') || hidden.includes('text');
}

export async function takeSnapshot({ store, sites, files: stored }: ArchiveParts, ref: ThreadRef): Promise<Snapshot> {
  const { thread, posts: all } = store.threads.view(ref);
  if (!thread) throw new FiveleafError('not-found', 'This thread is not stored. Save it first.');
  const posts = all.filter((post) => post === thread.op || !post.hidden?.includes('post'));
  const proofs = new Map<string, string>();
  for (const post of posts) {
    // Nothing can be imported without the opening post's.
    const proof = post === thread.op || !hidesText(post) ? store.threads.proof(ref, post.id) : undefined;
    if (proof !== undefined) proofs.set(post.id, proof);
  }

  const names = new UniqueNames();
  const byHash = new Map<string, ExportedFile>();
  const files = new Map<string, ExportedFile>();
  const damaged = new Set<string>();
  const lacking = new Set<string>();
  for (const { id, name: given, kind, blocked } of posts.flatMap((post) => post.files)) {
    const file = stored.findAny(id);
    if (kind !== 'link' && !blocked && (!file || file.thumbnailOnly)) lacking.add(id);
    if (!file) continue;
    if (!byHash.has(file.hash) && !(await isWhole(stored, file))) {
      damaged.add(id);
      continue;
    }
    const name = (): string => names.take(portableStem(given.replace(/\.\w{1,5}$/, ''), 'file'), `.${file.extension}`);
    const exported = byHash.get(file.hash) ?? copiesOf(stored, file, name());
    byHash.set(file.hash, exported);
    files.set(id, exported);
  }
  return {
    ref,
    boardTitle: store.boards.get(ref)?.details?.title,
    link: isSiteId(ref.site) ? sites.of(ref).link(ref) : undefined,
    thread,
    posts,
    proofs,
    files,
    lacking: lacking.size,
    damaged: damaged.size,
  };
}

/** A picture has one of our making. A video may have one from its site, even with nothing else of it stored. */
export function hasThumbnail({ kind, thumbnailOnly, thumbnailHash }: MediaFile): boolean {
  return kind === 'image' || thumbnailOnly === true || thumbnailHash !== undefined;
}

function copiesOf(stored: ArchiveParts['files'], file: MediaFile, name: string): ExportedFile {
  return {
    file,
    original: file.thumbnailOnly ? undefined : { name: `files/${name}`, source: stored.pathOf(file) },
    thumbnail: hasThumbnail(file)
      ? { name: `thumbnails/${name}.webp`, source: stored.thumbnailPathOf(file) }
      : undefined,
  };
}

function isWhole(stored: ArchiveParts['files'], file: MediaFile): Promise<boolean> {
  return file.thumbnailOnly
    ? isIntact(stored.thumbnailPathOf(file), file.thumbnailHash)
    : isIntact(stored.pathOf(file), file.hash);
}
