import { messageOf } from '#shared/model/errors';
import { FIVECHAN } from '#shared/model/refs';
import type { Library } from '../library/library';
import type { PeerSupervisor } from '../processes/peer-supervisor';

/** Saves each thread that the board manager is about to purge, or to purge a reply of, and tells the manager whether that worked. */
export function saveBeforePurges(peer: PeerSupervisor, library: Library): void {
  peer.events.listen((event) => {
    if (event.type !== 'save-wanted') return;
    const { request, board, thread, mayBeGone } = event;
    void library
      .saveBeforePurge({ site: FIVECHAN, board, thread }, mayBeGone)
      .then(() => undefined, messageOf)
      .then((failure) => peer.tell('saved', { request, failure }));
  });
}
