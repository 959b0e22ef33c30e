export type Kind = 'image' | 'video' | 'audio';

const EXTENSIONS: Record<Kind, string[]> = {
  image: ['jpg', 'jpeg', 'png', 'apng', 'gif', 'webp', 'avif', 'svg', 'bmp', 'ico', 'tiff'],
  video: ['mp4', 'webm', 'mov', 'avi', 'mkv', 'flv', 'wmv', 'm4v'],
  audio: ['mp3', 'wav', 'ogg', 'flac', 'aac', 'm4a', 'wma'],
};

export const TAGS: Record<Kind, string> = { image: 'img', video: 'video', audio: 'audio' };

const extensionOf = (link: string) => /\.(\w+)$/.exec(URL.parse(link)?.pathname ?? '')?.[1]?.toLowerCase() ?? '';

export const isHttps = (link: string) => URL.parse(link)?.protocol === 'https:';

export const kindOf = (link: string) =>
  (Object.keys(EXTENSIONS) as Kind[]).find((kind) => EXTENSIONS[kind].includes(extensionOf(link)));

export const isMedia = (link: string) => isHttps(link) && kindOf(link) !== undefined;

/** For a board's features, an animated image is a video too. */
export const countsAs = (kind: Kind, link: string) =>
  kindOf(link) === kind || (kind === 'video' && ['gif', 'apng'].includes(extensionOf(link)));

const ELEMENTS: Record<Kind, RegExp> = { image: /<img[\s>]/i, video: /<(video|iframe)[\s>]/i, audio: /<audio[\s>]/i };

export function embeds(kind: Kind, content: string): boolean {
  const links = [...content.matchAll(/!\[[^\]]*\]\(([^)\s]+)/g)].map(([, link]) => link!);
  return ELEMENTS[kind].test(content) || links.some((link) => countsAs(kind, link));
}
