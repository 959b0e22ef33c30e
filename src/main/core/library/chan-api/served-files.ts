import { isFile, type Attachment, type Post } from '#shared/model/post';
import { FIVECHAN } from '#shared/model/refs';
import { chanExtension, usualTim } from '../export/chan-json';
import { hasThumbnail, type ExportedFile } from '../export/snapshot';
import type { ServedBoard } from './served-board';

/** The number that another site gave the file, so that its old links work here with only the host changed. */
function timAtSite(url: string): number | undefined {
  const tim = Number(/\/([1-9]\d{9,15})\.\w+$/.exec(url)?.[1]);
  // Leave room to count up from the number without passing the largest safe integer.
  return tim < 9e15 ? tim : undefined;
}

export function timOf({ parts, name, ref }: ServedBoard, post: Post, { id, url }: Attachment): number {
  // Ignore the number in a 5chan link: the poster chooses the link, and could claim any `tim`.
  const wish = (): number => (ref.site === FIVECHAN ? undefined : timAtSite(url)) ?? usualTim(post);
  return parts.ledger.timOf(name, post.id, id, wish);
}

export function servedAttachments({ files }: Post): Attachment[] {
  return files.filter((file) => isFile(file) && !file.blocked);
}

/** For a file whose original is not on the disk: whether it should be. If not, it is still to come, or is not wanted. */
export function isMissing({ parts }: ServedBoard, { id, stored, opaque }: Attachment): boolean {
  const wasWhole = opaque !== undefined || (stored !== undefined && !stored.thumbnailOnly);
  return wasWhole || parts.store.savedMedia.hasFailed(id);
}

/**
 * The stored original and thumbnail of one of `servedAttachments`, each with its link from the thread's page. The links
 * are where BASC-Archiver puts the files, so that its copy of the page shows them.
 */
export function servedFile(board: ServedBoard, post: Post, attachment: Attachment): ExportedFile | undefined {
  const { files } = board.parts;
  const file = (attachment.stored ?? attachment.opaque) && files.findAny(attachment.id);
  if (!file) return undefined;
  const tim = timOf(board, post, attachment);
  const name = `images/${tim}.${chanExtension(attachment, file)}`;
  return {
    file,
    original: file.thumbnailOnly ? undefined : { name, source: files.pathOf(file) },
    thumbnail: hasThumbnail(file) ? { name: `thumbs/${tim}s.jpg`, source: files.thumbnailPathOf(file) } : undefined,
  };
}
