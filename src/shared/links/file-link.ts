import type { MediaKind } from '../model/post';

/** The extensions that 5chan and its boards take for media. */
const EXTENSIONS: Record<MediaKind, readonly string[]> = {
  image: ['jpg', 'jpeg', 'png', 'gif', 'webp', 'svg', 'bmp', 'ico', 'tiff'],
  video: ['mp4', 'webm', 'mov', 'avi', 'mkv', 'flv', 'wmv', 'm4v'],
  audio: ['mp3', 'wav', 'ogg', 'flac', 'aac', 'm4a', 'wma'],
};

export interface FileLink {
  name: string;
  kind: MediaKind | 'link';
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
  const kind = (['image', 'video', 'audio'] as const).find((each) => EXTENSIONS[each].includes(extension));
  if (!kind) return { name: url.hostname, kind: 'link' };
  const [root, cid = '', ...path] = segments;
  const isIpfs = root === 'ipfs' && /^(Qm\w{44}|b[a-z2-7]{58,})$/.test(cid);
  return isIpfs ? { name, kind, ipfs: { cid, path: [cid, ...path].join('/') } } : { name, kind };
}

export function formatIpfsLink(gateway: string, folderCid: string, name: string): string {
  return `https://${gateway}/ipfs/${folderCid}/${encodeURIComponent(name)}`;
}
