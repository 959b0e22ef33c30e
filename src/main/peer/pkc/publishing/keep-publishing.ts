import { FiveleafError } from '#shared/model/errors';
import type { Log } from '#common/disk/log';
import { internalsOf, wrapMethod } from '../internals';
import type { LocalBoard } from '../local-board';
import { describePkcError } from '../problems';
import { PublishWatch } from './publish-watch';
import { auditBoard } from '../repair/audit';

/**
 * Sets aside what the board cannot publish, at its start and whenever publishing fails. `onStall` gets the reason while
 * the board still publishes nothing, and nothing once it does again.
 */
export function keepPublishing(board: LocalBoard, log: Log, onStall: (stall: FiveleafError | undefined) => void): void {
  const { community } = board;
  const host = internalsOf(community);
  wrapMethod(host, '_repinCommentsIPFSIfNeeded', async (repin) => {
    await auditBoard(community, false, log);
    // It stops the start at the first post that does not hash to its cid.
    await repin().catch(() => auditBoard(community, true, log).then(repin));
  });

  let hasNews = false;
  board.acceptances.listen(() => (hasNews = true));
  const watch = new PublishWatch({
    repair: () =>
      auditBoard(community, true, log).catch((error: unknown) =>
        log(`Board ${board.address} could not be checked: ${describePkcError(error)}`),
      ),
    report(cause) {
      const stall =
        cause === undefined ? cause : new FiveleafError('unreachable', `Your board is not publishing: ${cause}.`);
      // What came in during the failed round, such as new settings, may be the cure.
      if (stall && !hasNews) board.failWaiters(stall);
      onStall(stall);
    },
  });
  board.stopped.addEventListener('abort', () => watch.stop());
  wrapMethod(host, 'syncIpnsWithDb', async (round) => {
    hasNews = false;
    await watch.run(round).catch((error: unknown) => {
      // pkc-js would not stop until it has published its edits.
      // In the record that it stores on stopping, they wait for the next start.
      if (board.stopped.aborted)
        Object.assign(community.raw.communityIpfs ?? {}, ...host._pendingEditProps.splice(0), { editId: undefined });
      throw error;
    });
  });
}
