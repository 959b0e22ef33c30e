import { isFile, type Attachment, type Post } from '#shared/model/post';
import { FIVECHAN } from '#shared/model/refs';
import { usualTim } from '../export/chan-json';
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

/** The stored original and thumbnail of one of `servedAttachments`, each with its path in the API. */
export function servedFile(board: ServedBoard, post: Post, attachment: Attachment): ExportedFile | undefined {
  const { files } = board.parts;
  const file = (attachment.stored ?? attachment.opaque) && files.findAny(attachment.id);
  if (!file) return undefined;
  const stem = `/${board.name}/${timOf(board, post, attachment)}`;
  return {
    file,
    original: file.thumbnailOnly ? undefined : { name: `${stem}.${file.extension}`, source: files.pathOf(file) },
    thumbnail: hasThumbnail(file) ? { name: `${stem}s.jpg`, source: files.thumbnailPathOf(file) } : undefined,
  };
}
