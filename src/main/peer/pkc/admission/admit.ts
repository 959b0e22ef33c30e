import type { Log } from '#common/disk/log';
import { internalsOf } from '../internals';
import type { LocalBoard } from '../local-board';
import { findLimitFault, startCooldown } from '../../hosting/posting-limits';
import { signEverythingUnderAliases } from '../aliases';
import { checkPublications } from './checks';
import { readBackWhatIsStored } from './read-back';
import { takeRepeatsOnce } from './repeats';

/** Decides what a board takes. Each step wraps those before it, so a publication meets them from last to first. */
export function admitPublications(board: LocalBoard, folder: string, log: Log): void {
  const { community } = board;
  signEverythingUnderAliases(internalsOf(community));
  readBackWhatIsStored(internalsOf(community));
  board.beforeStoring(
    (request) => findLimitFault(folder, community, request),
    (request) => startCooldown(community, request),
  );
  checkPublications(community);
  takeRepeatsOnce(community, log);
}
