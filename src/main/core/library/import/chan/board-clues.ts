import { parseWebUrl } from '#shared/links/file-link';
import { FOURCHAN, isSiteBoard, isSiteId, parseSiteAddress, siteIdOf, SOME_SITE } from '#shared/links/site-address';
import { FiveleafError } from '#shared/model/errors';
import { boardOf, type BoardRef } from '#shared/model/refs';
import type { FoundThread } from './document';
import { isThreadsFolder } from './mirror';

/** The site of threads whose real site is unknown. `.invalid` is reserved, so no host can have the name. */
export const NO_SITE = 'imported.invalid';

/** 4chan's boards, used only to recognise a board's folder that has been moved out of `4chan/`. */
const FOURCHAN_BOARDS = new Set(
  `3 a aco adv an asp b bant biz c cgl ck cm co d diy e f fa fit g gd gif h hc his hm hr i ic int jp k lgbt lit m mlp mu n
  news o p po pol pw q qa qst r r9k s s4s sci soc sp t tg toy trv tv u v vg vip vm vmg vp vr vrpg vst vt w wg wsg wsr x xs
  y`.split(/\s+/),
);

/** Where a JSON file lies. */
export interface JsonLocation {
  /** The possible paths of the folders that contain the import, as in `ImportSource.above`. */
  above: readonly string[][];
  /** The folders from the import's root to the file. */
  within: readonly string[];
  /** Whether it is a mirror's index page or catalog, which lies in its board's own folder. */
  isListing: boolean;
}

export function parseGivenBoard(text: string): BoardRef {
  const place = parseSiteAddress(text)?.place;
  if (place && place.site !== SOME_SITE) return boardOf(place);
  throw new FiveleafError(
    'bad-input',
    'Give the board with its site, such as 4chan.org/g, or a link to it. Unsigned threads cannot go on a 5chan board.',
  );
}

/** Each possible path of the JSON file, as folder names from the file's own folder outwards. */
function readings({ above, within }: JsonLocation): string[][] {
  return above.map((folders) => [...folders, ...within].toReversed());
}

/** The board in BASC-Archiver's `4chan/<board>/<number>/`. */
export function archivedBoard({ op }: FoundThread, where: JsonLocation): BoardRef | undefined {
  const board = readings(where).find(
    ([thread, name = '', site]) => thread === String(op.no) && isSiteBoard(name) && site?.toLowerCase() === '4chan',
  )?.[1];
  return board === undefined ? undefined : { site: FOURCHAN, board };
}

/** A host as wget names its folder, with `+` before the port on Windows. */
const HOST_FOLDER = /^(?:localhost|\d+(?:\.\d+){3}|(?:[a-z\d-]+\.)+[a-z]{2,12})(?:[:+]\d+)?$/;

/**
 * The site that the folders above a board's name, from the nearest outwards. A folder far above the import, such as a
 * user's, may only look like a host. So beyond `trusted` folders, the site has to be a known one.
 */
function mirroredSite(folders: readonly string[], trusted: number, known: readonly string[]): string | undefined {
  const at = folders.findIndex((folder) => HOST_FOLDER.test(folder));
  const [host, ...prefix] = folders.slice(0, at + 1).toReversed();
  const url = host && parseWebUrl(`http://${[host.replace('+', ':'), ...prefix.map(encodeURIComponent)].join('/')}`);
  const site = url ? siteIdOf(url) : '';
  return isSiteId(site) && (at < Math.max(1, trusted) || known.includes(site)) ? site : undefined;
}

function pathBoard(
  { op, kind }: FoundThread,
  where: JsonLocation,
  known: readonly string[],
): { site?: string; board: string } | undefined {
  // In a zip of a board's folder, the zip's own name is the likelier to be the board's.
  const isAtTop =
    where.within.length === (where.isListing ? 0 : 1) && (where.isListing || isThreadsFolder(where.within[0]));
  for (const folders of isAtTop ? readings(where).toReversed() : readings(where)) {
    const depth = where.isListing ? 0 : 1;
    const [folder, board = ''] = [folders[0], folders[depth]];
    const isFourchans = FOURCHAN_BOARDS.has(board);
    if (where.isListing || isThreadsFolder(folder)) {
      // The folders within the import are trusted, and so is its own.
      const site = mirroredSite(folders.slice(depth + 1), where.within.length - depth, known);
      const isVichans = kind === 'vichan' && folder !== 'thread';
      if (site || isVichans || (isFourchans && folder !== 'res')) return { site, board };
    } else if (folder === String(op.no) && (isFourchans || (where.within.length >= 2 && /^[a-z\d]{1,5}$/.test(board))))
      return { board };
  }
  return undefined;
}

/** The board that the posts or the path suggest. `known` has the ids of the sites that have ever been added. */
export function guessedBoard(thread: FoundThread, where: JsonLocation, known: readonly string[]): BoardRef | undefined {
  const byPath = pathBoard(thread, where, known);
  const board = [thread.board, byPath?.board].find((each) => each && isSiteBoard(each));
  const site = byPath?.site ?? (thread.kind === '4chan' ? FOURCHAN : NO_SITE);
  return board === undefined ? undefined : { site, board };
}
