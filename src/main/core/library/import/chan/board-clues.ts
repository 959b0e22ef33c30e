import { FOURCHAN, isSiteBoard, parseSiteAddress, SOME_SITE } from '#shared/links/site-address';
import { FiveleafError } from '#shared/model/errors';
import { boardOf, type BoardRef } from '#shared/model/refs';
import type { FoundThread } from './document';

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

function pathBoard({ op, kind }: FoundThread, where: JsonLocation): string | undefined {
  return readings(where).find(([folder, name = '']) => {
    const isKnown = FOURCHAN_BOARDS.has(name);
    // A mirror of a site keeps the site's paths: `<board>/res/` on vichan, and `<board>/thread/` on 4chan.
    if (folder === 'res') return kind === 'vichan';
    if (folder === 'thread') return isKnown;
    return folder === String(op.no) && (isKnown || (where.within.length >= 2 && /^[a-z\d]{1,5}$/.test(name)));
  })?.[1];
}

/** The board that the posts or the path suggest. */
export function guessedBoard(thread: FoundThread, where: JsonLocation): BoardRef | undefined {
  const board = [thread.board, pathBoard(thread, where)].find((each) => each && isSiteBoard(each));
  return board === undefined ? undefined : { site: thread.kind === '4chan' ? FOURCHAN : NO_SITE, board };
}
