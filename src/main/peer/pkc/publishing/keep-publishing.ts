import { FiveleafError } from '#shared/model/errors';
import type { Emitter } from '#common/async/emitter';
import type { Log } from '#common/disk/log';
import { internalsOf, wrapMethod } from '../internals';
import { describePkcError } from '../problems';
import type { LocalCommunity } from '../types';
import { PublishWatch } from './publish-watch';
import { auditBoard } from '../repair/audit';

interface PublishingParts {
  acceptances: Emitter<void>;
  stopped: AbortSignal;
  /** Tells those who wait for a record that none is coming. */
  failWaiters(stall: FiveleafError): void;
  /** Called with the reason while the board publishes nothing, and with nothing once it does again. */
  onStall(stall: FiveleafError | undefined): void;
  log: Log;
}

/** Sets aside what the board cannot publish, at its start and whenever publishing fails. */
export function keepPublishing(community: LocalCommunity, parts: PublishingParts): void {
  const { acceptances, stopped, failWaiters, onStall, log } = parts;
  const host = internalsOf(community);
  wrapMethod(host, '_repinCommentsIPFSIfNeeded', async (repin) => {
    await auditBoard(community, false, log);
    // Repinning aborts the start at the first post that does not hash to its cid.
    await repin().catch(() => auditBoard(community, true, log).then(repin));
  });

  let hasNews = false;
  acceptances.listen(() => (hasNews = true));
  const watch = new PublishWatch({
    repair: () =>
      auditBoard(community, true, log).catch((error: unknown) =>
        log(`Board ${community.address} could not be checked: ${describePkcError(error)}`),
      ),
    report(cause) {
      const stall =
        cause === undefined ? cause : new FiveleafError('unreachable', `Your board is not publishing: ${cause}.`);
      // Waiters keep waiting if something was accepted during the failed round: new settings may fix the failure.
      if (stall && !hasNews) failWaiters(stall);
      onStall(stall);
    },
  });
  stopped.addEventListener('abort', () => watch.stop());
  wrapMethod(host, 'syncIpnsWithDb', async (round) => {
    hasNews = false;
    await watch.run(round).catch((error: unknown) => {
      // pkc-js clears this flag before it stores and announces a record, and would not repeat a round that fails there.
      host._communityUpdateTrigger = true;
      // pkc-js does not stop while it has unpublished edits. They go into the record that it stores on stopping, and so
      // wait for the next start.
      if (stopped.aborted)
        Object.assign(community.raw.communityIpfs ?? {}, ...host._pendingEditProps.splice(0), { editId: undefined });
      throw error;
    });
  });
}
