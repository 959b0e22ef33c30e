import { downloadName } from '#shared/links/download-name';
import type { Attachment } from '#shared/model/post';
import { FIVECHAN } from '#shared/model/refs';
import { postedExtension } from '../export/chan-json';
import type { ExportedFile } from '../export/snapshot';
import { jpegThumbnail } from './file-digests';
import { found, type Resource } from './resource';
import type { ServedBoard } from './served-board';
import { servedAttachments, servedFile, timOf } from './served-files';

/** The number of the thread that has the file. A file never served may still be found by its site's `tim`. */
function threadHolding({ parts, name, ref, numbered }: ServedBoard, tim: number): number | undefined {
  const known = parts.ledger.fileAt(name, tim);
  if (known) return numbered.holdingPost(known.post);
  return ref.site === FIVECHAN ? undefined : numbered.holdingFile(String(tim));
}

/** A file is reached only through a post that is served, so whatever hides the post hides the file. */
function findFile(board: ServedBoard, tim: number): ExportedFile & { modified: number; attachment: Attachment } {
  const thread = found(board.thread(threadHolding(board, tim)), 'file');
  const all = board.posts(thread).flatMap((post) => servedAttachments(post).map((file) => ({ post, file })));
  const { post, file } = found(
    all.find((each) => timOf(board, each.post, each.file) === tim),
    'file',
  );
  const stored = found(servedFile(board, post, file), 'file');
  return { ...stored, modified: board.threadModified(thread), attachment: file };
}

export function mediaFile(board: ServedBoard, tim: number, extension: string): Resource {
  const { file, original, modified, attachment } = findFile(board, tim);
  const posted = postedExtension(attachment);
  // Accept the posted extension too: a client may have been given it before the file was downloaded and identified.
  const { source } = found([file.extension, posted].includes(extension) ? original : undefined, 'file');
  // A shown file's type comes from its bytes, and no type that can run script is ever shown.
  return { type: file.mime, modified, file: source, saveAs: attachment.opaque && downloadName(attachment.name) };
}

export function thumbnailFile(board: ServedBoard, tim: number): Resource {
  const { thumbnail, modified } = findFile(board, tim);
  const { source } = found(thumbnail, 'file');
  return { type: 'image/jpeg', modified, body: () => jpegThumbnail(board.parts.files.decoder, source) };
}
