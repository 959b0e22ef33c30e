import { splitFileName } from '#shared/links/download-name';
import { portableStem, UniqueNames } from '#shared/links/portable-name';
import { isSiteId } from '#shared/links/site-address';
import { FiveleafError } from '#shared/model/errors';
import { isFile, type Post } from '#shared/model/post';
import type { ThreadRef } from '#shared/model/refs';
import type { Thread } from '#shared/model/thread';
import { isIntact } from '#common/disk/hash-file';
import type { MediaFile } from '../../store/media-index';
import type { LibraryParts } from '../parts';

/** A stored file, and its path in the export. */
export interface FileToCopy {
  name: string;
  source: string;
}

export interface ExportedFile {
  file: MediaFile;
  original?: FileToCopy;
  thumbnail?: FileToCopy;
}

/** A thread as it is stored at one moment, without what the user has hidden. */
export interface ThreadSnapshot {
  ref: ThreadRef;
  boardTitle?: string;
  /** The thread's page on its site, if that is a web site. */
  link?: string;
  thread: Thread;
  posts: Post[];
  /** Signed records by post id. */
  proofs: Map<string, string>;
  /** The stored files, by attachment id. Two links to one file share an entry. */
  files: Map<string, ExportedFile>;
  /** How many linked files have no stored original. */
  lacking: number;
  /** How many files are left out for not matching their hash, which a recipient would take for tampering. */
  damaged: number;
}

function hidesText({ hidden = [] }: Post): boolean {
  return hidden.includes('post') || hidden.includes('text');
}

/** Endings that neither a browser nor the system runs as a page or a program. */
const INERT =
  /^\.(?:pdf|epub|mobi|azw3|djvu?|txt|rtf|csv|tsv|srt|(?:doc|xls|ppt)x|od[tspg]|zip|7z|rar|tar|t?gz|bz2|xz|zst|cb[zr]|torrent|swf|hei[cf]|tiff?|jxl|psd|xcf|dng|jpe?g|png|gif|webp|avif|bmp|ico|mp[34g]|mpeg|m4[av]|mov|avi|mkv|webm|flv|wm[av]|og[gv]|aac|aiff?|flac|wav|midi?)$/;

/** An opaque file keeps its posted ending, followed by `.bin` unless it is inert, so that an SVG or a page cannot run. */
function takeName(names: UniqueNames, posted: string, { kind, extension }: MediaFile): string {
  if (kind !== 'opaque') return names.take(portableStem(posted.replace(/\.\w{1,5}$/, ''), 'file'), `.${extension}`);
  const { stem, ending } = splitFileName(posted);
  return names.take(stem, INERT.test(ending) ? ending : `${ending}.${extension}`);
}

export async function takeSnapshot(
  { store, sites, files: stored }: LibraryParts,
  ref: ThreadRef,
): Promise<ThreadSnapshot> {
  const { thread, posts: all } = store.threads.view(ref);
  if (!thread) throw new FiveleafError('not-found', 'This thread is not stored. Save it first.');
  const posts = all.filter((post) => post === thread.op || !post.hidden?.includes('post'));
  const proofs = new Map<string, string>();
  for (const post of posts) {
    // The opening post's proof is included even if its text is hidden, since nothing can be imported without it.
    const proof = post === thread.op || !hidesText(post) ? store.threads.proof(ref, post.id) : undefined;
    if (proof === undefined) continue;
    const earlierEdits = post.edited ? store.threads.earlierEdits(ref, post.id) : [];
    const whole = earlierEdits.length > 0 ? JSON.stringify({ ...(JSON.parse(proof) as object), earlierEdits }) : proof;
    proofs.set(post.id, whole);
  }

  const names = new UniqueNames();
  const byHash = new Map<string, ExportedFile>();
  const files = new Map<string, ExportedFile>();
  const damaged = new Set<string>();
  const lacking = new Set<string>();
  for (const attachment of posts.flatMap((post) => post.files).filter(isFile)) {
    const { id, name, blocked } = attachment;
    const file = stored.findAny(id);
    if (!blocked && (!file || file.thumbnailOnly)) lacking.add(id);
    if (!file) continue;
    if (!byHash.has(file.hash) && !(await isWhole(stored, file))) {
      damaged.add(id);
      continue;
    }
    const exported = byHash.get(file.hash) ?? copiesOf(stored, file, takeName(names, name, file));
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

/** Whether a file has a thumbnail. Every picture has one, and a video may have its site's. */
export function hasThumbnail({ kind, thumbnailOnly, thumbnailHash }: MediaFile): boolean {
  return kind === 'image' || thumbnailOnly === true || thumbnailHash !== undefined;
}

function copiesOf(stored: LibraryParts['files'], file: MediaFile, name: string): ExportedFile {
  return {
    file,
    original: file.thumbnailOnly ? undefined : { name: `files/${name}`, source: stored.pathOf(file) },
    thumbnail: hasThumbnail(file)
      ? { name: `thumbnails/${name}.webp`, source: stored.thumbnailPathOf(file) }
      : undefined,
  };
}

function isWhole(stored: LibraryParts['files'], file: MediaFile): Promise<boolean> {
  return file.thumbnailOnly
    ? isIntact(stored.thumbnailPathOf(file), file.thumbnailHash)
    : isIntact(stored.pathOf(file), file.hash);
}
