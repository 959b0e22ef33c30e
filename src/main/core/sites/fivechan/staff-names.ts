import { messageOf } from '#shared/model/errors';
import { FIVECHAN } from '#shared/model/refs';
import type { Log } from '#common/disk/log';
import type { PeerSupervisor } from '../../processes/peer-supervisor';
import type { Store } from '../../store/store';
import type { Directory } from '../directory/directory';
import type { Ingest } from '../ingest';

interface StaffNameParts {
  peer: PeerSupervisor;
  directory: Directory;
  ingest: Ingest;
  store: Store;
  log: Log;
}

/** Looks up the names on a board's staff list as the board is read, so that their posts get a role label. */
export function resolveStaffNames({ peer, directory, ingest, store, log }: StaffNameParts): void {
  peer.events.listen((event) => {
    if (event.type !== 'listing') return;
    const ref = { site: FIVECHAN, board: event.board };
    directory
      .learnStaff(Object.keys(event.details.staff ?? {}))
      .then((learnt) => learnt && ingest.announce(ref, store.threads.withClaims(ref)))
      .catch((error: unknown) => log(messageOf(error)));
  });
}
