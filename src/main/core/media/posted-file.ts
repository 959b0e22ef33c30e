import { hash } from 'node:crypto';
import { parseFileLink } from '#shared/links/file-link';
import { FiveleafError } from '#shared/model/errors';
import type { MediaFile, PostedFile } from '../store/media-file';
import { identifyMedia } from './formats/identify';
import type { MediaFiles, StagedFile } from './media-files';

// The rules for taking in a post's file, whether it was fetched or imported.

const SAMPLE_BYTES = 4096;
const MARKUP_NAME = /\.(?:[sx]?html?|xml|fb2|gpx|kml|rss|atom|opml|smi|ttml|md)$/i;

export function differsFromPost(bytes: Uint8Array, { bytes: size, md5 }: PostedFile): boolean {
  if (size !== undefined && bytes.length !== size) return true;
  return md5 !== undefined && !hash('md5', bytes, 'buffer').equals(Buffer.from(md5, 'base64'));
}

/** Ranks the copies of one post's file. A copy replaces a stored one only if it is worth more. */
export function worthOf(file: Pick<MediaFile, 'kind' | 'thumbnailOnly' | 'unproven' | 'differs'> | undefined): number {
  if (!file) return 0;
  if (file.thumbnailOnly) return 2;
  // A file that cannot be shown and is not as posted is probably damaged, so a thumbnail is worth more.
  if (file.differs) return file.kind === 'opaque' ? 1 : 3;
  return file.unproven ? 4 : 5;
}

/** Throws for what servers send in place of a file that they do not have. */
function refuseStandIn(bytes: Uint8Array, posted: PostedFile): void {
  if (bytes.length === 0) throw new FiveleafError('unsupported', 'This file is empty.');
  const start = new TextDecoder().decode(bytes.subarray(0, SAMPLE_BYTES)).trimStart();
  const isPage =
    /^<[!?a-z]/i.test(start) && (!/<svg[\s>]/i.test(start) || /<(?:!doctype html|html|body)[\s>]/i.test(start));
  const isMessage = !posted.download && /^(?![<%])[\t\n\r -~]*$/.test(start);
  if (!isPage && !isMessage) return;
  // A CID or a matching claim shows that these are the posted bytes, whatever they look like.
  const hasClaim = posted.bytes !== undefined || posted.md5 !== undefined;
  if (parseFileLink(posted.url)?.ipfs || (hasClaim && !differsFromPost(bytes, posted))) return;
  if (isPage && MARKUP_NAME.test(posted.name) && !hasClaim) return;
  const what = isPage ? 'a web page (HTML), probably an error page' : 'plain text, probably an error message';
  throw new FiveleafError('unsupported', `This file is ${what}.`);
}

/**
 * Stages a post's file: as media if it can be shown, and otherwise as opaque bytes. With `thumbnailOnly`, a picture's
 * original is not kept. The caller must `discard` the result.
 */
export async function stagePosted(
  files: MediaFiles,
  bytes: Uint8Array,
  posted: PostedFile,
  thumbnailOnly: boolean = false,
): Promise<StagedFile> {
  let whyNotShown: string | undefined;
  try {
    if (!posted.download) return await files.stage(bytes, await identifyMedia(bytes), thumbnailOnly);
  } catch (error) {
    // Any other error says nothing about the file, so a later try may show it.
    if (!(error instanceof FiveleafError) || (error.code !== 'unsupported' && error.code !== 'too-large')) throw error;
    // The sentences after the first give advice that is meant for a poster.
    whyNotShown = error.message.split(/(?<=\.) /)[0];
  }
  refuseStandIn(bytes, posted);
  return files.stage(bytes, { kind: 'opaque', mime: 'application/octet-stream', extension: 'bin', whyNotShown }, false);
}

/** Stages the thumbnail that a site or an export has for a file. The size and the dimensions are those of the file. */
export async function stageThumbnail(
  files: MediaFiles,
  bytes: Uint8Array,
  { bytes: size = bytes.length, width, height }: Pick<PostedFile, 'bytes' | 'width' | 'height'>,
): Promise<StagedFile> {
  const facts = await identifyMedia(bytes);
  if (facts.kind !== 'image') throw new FiveleafError('refused', 'Its thumbnail is no picture.');
  const staged = await files.stage(bytes, facts, true);
  return { ...staged, file: { ...staged.file, bytes: size, width, height } };
}
