import type { Attachment, MediaKind } from '../model/post';

/** The extensions that 5chan and its boards take for media. */
const EXTENSIONS: Record<MediaKind, readonly string[]> = {
  image: ['jpg', 'jpeg', 'png', 'gif', 'webp', 'svg', 'bmp', 'ico', 'tiff'],
  video: ['mp4', 'webm', 'mov', 'avi', 'mkv', 'flv', 'wmv', 'm4v'],
  audio: ['mp3', 'wav', 'ogg', 'flac', 'aac', 'm4a', 'wma'],
};

/** More extensions that browsers show. They matter only to readers: a board's rules do not count them as media. */
const ALSO_SHOWN: Record<MediaKind, readonly string[]> = {
  image: ['avif', 'apng', 'jfif', 'jpe', 'pjp', 'pjpeg'],
  video: ['3gp', '3gpp', '3g2', 'f4v', 'ogv', 'qt'],
  audio: ['opus', 'oga', 'weba', 'm4b', 'mka'],
};

/** Documents, archives, and media that no browser shows. */
const DOWNLOADS = new Set(
  `pdf epub mobi azw3 fb2 djvu djv ps eps txt rtf csv tsv srt doc docx xls xlsx ppt pptx odt ods odp odg
  zip 7z rar tar gz tgz bz2 xz zst cbz cbr torrent swf
  heic heif tif jxl jp2 psd xcf kra tga dng cr2 cr3 nef arw svgz mpg mpeg m2ts aif aiff amr ape mid midi`.split(/\s+/),
);
/** On IPFS, every path names a file unless it ends like this. */
const PAGE = /^$|\.x?html?$/i;

export interface FileLink {
  name: string;
  /** What boards take the link for. */
  kind: MediaKind | 'link';
  /** Present on a `link` that names a file after all: what a reader does with it. */
  readAs?: MediaKind | 'download';
  /** Present on a gateway link, whichever gateway it names: the content can be had from peers instead. */
  ipfs?: { cid: string; path: string };
}

/** Parses an http or https URL. The two slashes are required, because inside a page `http:/a` is a relative URL. */
export function parseWebUrl(text: string): URL | undefined {
  try {
    return /^\s*https?:\/\//i.test(text) ? new URL(text) : undefined;
  } catch {
    return undefined;
  }
}

function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** Says what a post's link points at, judging by the URL alone. Anything but a web URL gives `undefined`. */
export function parseFileLink(link: string): FileLink | undefined {
  const url = parseWebUrl(link);
  if (!url) return undefined;
  const segments = url.pathname.split('/').slice(1).map(decodeSegment);
  const name = segments.at(-1) ?? '';
  const extension = /\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? '';
  const kindIn = (lists: typeof EXTENSIONS): MediaKind | undefined =>
    (['image', 'video', 'audio'] as const).find((each) => lists[each].includes(extension));
  const [root, cid = '', ...path] = segments;
  const isIpfs = root === 'ipfs' && /^(Qm\w{44}|b[a-z2-7]{58,})$/.test(cid);
  const file = { name, ...(isIpfs && { ipfs: { cid, path: [cid, ...path].join('/') } }) };
  const kind = kindIn(EXTENSIONS);
  if (kind) return { ...file, kind };
  const isDownload = DOWNLOADS.has(extension) || (isIpfs && !PAGE.test(name));
  const readAs = kindIn(ALSO_SHOWN) ?? (isDownload ? 'download' : undefined);
  return readAs ? { ...file, kind: 'link', readAs } : { name: url.hostname, kind: 'link' };
}

/** What a reader takes a post's link for. A site's own attachment is a file, whatever its name. */
export function attachmentKind(link: string, isSitesOwn: boolean): Pick<Attachment, 'kind' | 'download'> {
  const { kind = 'link', readAs = isSitesOwn ? 'download' : 'link' } = parseFileLink(link) ?? {};
  if (kind !== 'link') return { kind };
  return readAs === 'download' ? { kind, download: true } : { kind: readAs };
}

export function formatIpfsLink(gateway: string, folderCid: string, name: string): string {
  return `https://${gateway}/ipfs/${folderCid}/${encodeURIComponent(name)}`;
}
