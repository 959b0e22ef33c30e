import type { BoardDetails } from '#shared/model/board';
import type { BoardCandidate, DirectoryPlace } from './lists';

/** A board counts as offline after this long without publishing, since even an idle one publishes every 15 minutes. */
const OFFLINE_AFTER_SECONDS = 30 * 60;

/** What reading a board has just shown. */
export interface Sighting {
  details: BoardDetails;
  publishedAt: number;
}

export function rank(candidates: readonly BoardCandidate[]): BoardCandidate[] {
  return candidates.toSorted((a, b) => b.score - a.score || a.addedAt - b.addedAt || (a.address < b.address ? -1 : 1));
}

function isOnline(sighting: Sighting | undefined, now: number): sighting is Sighting {
  return sighting !== undefined && now - sighting.publishedAt < OFFLINE_AFTER_SECONDS;
}

/** Whether a board has the settings and rules that its place in the directory requires. */
function meetsRequirements(board: BoardDetails, { features, rules }: DirectoryPlace): boolean {
  return (
    board.pseudonymity === features.pseudonymityMode &&
    Boolean(board.adult) === (features.safeForWork === false) &&
    (!features.requirePostLinkIsMedia || board.posting?.thread.linkMustBeMedia === true) &&
    board.holdsPosts === true &&
    rules.every((rule, index) => board.rules[index] === rule)
  );
}

/**
 * The position of the best ranked board that is online and meets the requirements; else of the best that is online;
 * else 0. Once a board meets the requirements, lower ranked boards are not waited for.
 */
export async function chooseBoard(
  sightings: readonly Promise<Sighting | undefined>[],
  place: DirectoryPlace,
  now: number,
): Promise<number> {
  let online: number | undefined;
  for (const [position, pending] of sightings.entries()) {
    const sighting = await pending;
    if (!isOnline(sighting, now)) continue;
    if (meetsRequirements(sighting.details, place)) return position;
    online ??= position;
  }
  return online ?? 0;
}
