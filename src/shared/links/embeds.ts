import { parseWebUrl } from './file-link';

export interface EmbedTarget {
  /** The name of the site whose player it is. */
  service: string;
  url: string;
}

/** Each service takes only an id of a fixed form from the link, so a post cannot choose what else is framed. */
const SERVICES: { service: string; pattern: RegExp; player: (id: string) => string }[] = [
  {
    service: 'YouTube',
    pattern:
      /^(?:youtu\.be\/|(?:m\.|music\.)?youtube\.com\/(?:watch\?(?:[^&]*&)*?v=|shorts\/|live\/))([\w-]{11})(?![\w-])/,
    player: (id) => `https://www.youtube-nocookie.com/embed/${id}`,
  },
  {
    service: 'Vimeo',
    pattern: /^vimeo\.com\/(\d+)(?:$|[/?])/,
    player: (id) => `https://player.vimeo.com/video/${id}?dnt=1`,
  },
  {
    service: 'Streamable',
    pattern: /^streamable\.com\/(\w+)(?:$|\?)/,
    player: (id) => `https://streamable.com/e/${id}`,
  },
  {
    service: 'BitChute',
    pattern: /^bitchute\.com\/video\/([\w-]+)/,
    player: (id) => `https://www.bitchute.com/embed/${id}/`,
  },
  {
    service: 'Spotify',
    pattern: /^open\.spotify\.com\/((?:track|album|playlist|episode)\/\w+)/,
    player: (id) => `https://open.spotify.com/embed/${id}`,
  },
  {
    service: 'SoundCloud',
    pattern: /^soundcloud\.com\/([\w-]+\/(?:sets\/)?[\w-]+)/,
    player: (id) => `https://w.soundcloud.com/player/?url=${encodeURIComponent(`https://soundcloud.com/${id}`)}`,
  },
];

export function embedOf(link: string): EmbedTarget | undefined {
  const url = parseWebUrl(link);
  const address = url ? url.hostname.replace(/^www\./, '') + url.pathname + url.search : '';
  for (const { service, pattern, player } of SERVICES) {
    const id = pattern.exec(address)?.[1];
    if (id) return { service, url: player(id) };
  }
  return undefined;
}

const SEARCHES = {
  'Google Lens': 'https://lens.google.com/uploadbyurl?url=',
  Yandex: 'https://yandex.com/images/search?rpt=imageview&url=',
  SauceNAO: 'https://saucenao.com/search.php?url=',
};

/** Links to reverse image searches. Each service fetches the picture from its link itself. */
export function imageSearches(link: string): EmbedTarget[] {
  // The link is parsed first, because `encodeURIComponent` throws on a lone surrogate.
  const query = encodeURIComponent(parseWebUrl(link)?.href ?? '');
  return Object.entries(SEARCHES).map(([service, start]) => ({ service, url: start + query }));
}
