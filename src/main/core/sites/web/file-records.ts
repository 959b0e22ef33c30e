import { attachmentKind, parseWebUrl } from '#shared/links/file-link';
import { htmlToText } from '#shared/markup/site-html/to-tokens';
import { counted } from '#shared/model/counted';
import { LIMITS } from '#shared/model/limits';
import type { FileRecord } from '#common/records';
import type { RawFile, RawPost } from './answers';
import { KINDS } from './kinds';
import type { PostOrigin } from './site-config';
import { isSpoiler } from './spoiler-marks';

// The files of a site's post, as Fiveleaf's plain records.

const LARGEST_SIDE = 100_000;
const DELETED: FileRecord = { url: '', name: '', kind: 'link', spoiler: false, deleted: true };

/** The entries that describe a post's files. The first is the post itself, and any of them may be empty. */
export function rawFilesOf(raw: RawPost): RawFile[] {
  return [raw, ...(raw.extra_files ?? []), ...(raw.files ?? [])];
}

/** The post with each entry of `rawFilesOf` changed. */
export function mapRawFiles<Raw extends RawPost>(raw: Raw, change: (file: RawFile) => RawFile): Raw {
  const { extra_files: extra, files } = raw;
  return {
    ...raw,
    ...change(raw),
    ...(extra && { extra_files: extra.map(change) }),
    ...(files && { files: files.map(change) }),
  };
}

/** The address that a post states for a file or a thumbnail. */
function statedUrl({ config }: PostOrigin, path: string | undefined): string | undefined {
  return path ? parseWebUrl(URL.parse(path, `${config.mediaUrl}/`)?.href ?? '')?.href : undefined;
}

/** A fork's `files` gives the extension without its dot. */
const extensionOf = ({ ext = '' }: RawFile): string => ext.replace(/^(?=\w)/, '.');

/** `tim` only ever becomes part of a URL, and cannot climb out of its folder there. */
function usualUrl({ config, board }: PostOrigin, raw: RawFile): string | undefined {
  const [{ tim, fpath }, ext] = [raw, extensionOf(raw)];
  const parts = tim?.toWellFormed().split('/') ?? [];
  if (!tim || tim === '0' || !/^(?:\.\w{1,10}){1,2}$/.test(ext) || parts.some((part) => /^\.{0,2}$/.test(part)))
    return undefined;
  const name = parts.map(encodeURIComponent).join('/') + ext;
  return (
    config.mediaUrl + (fpath ? `/file_store/${name}` : KINDS[config.kind].filePath(encodeURIComponent(board), name))
  );
}

function thumbnailOf(origin: PostOrigin, { thumb, thumb_path: path }: RawFile, url: string): string | undefined {
  // vichan's forks name a shared icon for a spoiler, or for a file that has no thumbnail.
  if (path) return /(?:^|\/)static\/|^(?:spoiler|file)$/.test(path) ? undefined : statedUrl(origin, path);
  return thumb && /^[\w-]+\.\w+$/.test(thumb) ? URL.parse(`../thumb/${thumb}`, url)?.href : undefined;
}

/** Gives `undefined` for an entry that names no file that can be found. */
export function siteFileRecord(origin: PostOrigin, raw: RawFile): FileRecord | undefined {
  const { tim, filename, fsize, md5, w, h, filedeleted, taken_down: takenDown } = raw;
  const path = raw.file_path || raw.full_path;
  if (filedeleted || raw.ext === 'deleted' || path?.endsWith('/deleted')) return DELETED;
  const url = statedUrl(origin, path) ?? usualUrl(origin, raw);
  if (url === undefined) return undefined;
  const thumbnailUrl = thumbnailOf(origin, raw, url);
  const [, stem = '', ownExtension = ''] = /([^/]*?)(\.\w+)?$/.exec(new URL(url).pathname.slice(-200)) ?? [];
  const hasSize = [w, h].every((side = 0) => side > 0 && side <= LARGEST_SIDE);
  return {
    url,
    name: htmlToText(filename || tim || stem) + (extensionOf(raw) || ownExtension),
    ...attachmentKind(url, true),
    spoiler: isSpoiler(raw, KINDS[origin.config.kind]),
    ...(hasSize && { width: w, height: h }),
    ...(thumbnailUrl && { thumbnailUrl }),
    bytes: fsize || undefined,
    md5: md5 && /^[\w+/]{22}==$/.test(md5) ? md5 : undefined,
    ...(takenDown && { takenDown: true }),
    ...(raw.archive_file && { archiveCopy: raw.archive_file }),
  };
}

/** A post's files, and one sentence for each reason why some are left out. */
export function siteFiles(origin: PostOrigin, raw: RawPost): { files: FileRecord[]; leftOut: string[] } {
  const entries = rawFilesOf(raw).map((entry) => ({ entry, file: siteFileRecord(origin, entry) }));
  const unread = entries.filter(({ entry, file }) => !file && (entry.filename || entry.fsize)).length;
  // A fork may describe one file both on the post and in `files`.
  const files = entries
    .flatMap(({ file }) => file ?? [])
    .filter(({ url }, index, all) => !url || all.findIndex((other) => other.url === url) === index);
  return {
    files: files.slice(0, LIMITS.filesPerPost),
    leftOut: [
      ...(raw.only_thumbnail ? ['The archive has only the thumbnail of this post’s file.'] : []),
      ...(unread > 0 ? [`Not shown: ${counted(unread, 'file')} whose address the site does not give.`] : []),
      ...(files.length > LIMITS.filesPerPost ? [`Not shown: the files past the limit of ${LIMITS.filesPerPost}.`] : []),
    ],
  };
}
