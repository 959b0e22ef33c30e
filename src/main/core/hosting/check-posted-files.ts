import { hostToAsk } from '#shared/links/media-hosts';
import { LIMITS } from '#shared/model/limits';
import { withDeadline } from '#common/async/deadlines';
import type { FileCheck, FileCheckEvent } from '#common/peer-protocol';
import type { MediaLoader } from '../media/media-loader';
import type { PeerSupervisor } from '../processes/peer-supervisor';
import { mediaIdOf } from '../store/media-index';
import type { Store } from '../store/store';

/**
 * Tells a hosted board whether a posted file is blocked. A file is fetched for that only if there is a blocklist, and only
 * from a host that the user loads media from.
 */
export function checkPostedFiles(peer: PeerSupervisor, store: Store, media: MediaLoader): void {
  async function check({ url, wantsHash }: FileCheckEvent): Promise<FileCheck> {
    if (store.media.isBlocked(mediaIdOf(url))) return { isBlocked: true };
    if (!(wantsHash || store.media.hasBlocked()) || hostToAsk(url, store.settings.get())) return {};
    const hash = await withDeadline(
      LIMITS.fileCheckSeconds,
      () => new Error('late'),
      (signal) => media.hashOf(url, signal),
    );
    return { hash, isBlocked: store.media.isBlocked(hash) };
  }

  peer.events.listen((event) => {
    if (event.type !== 'file-check') return;
    void check(event)
      .catch(() => ({}))
      .then((result) => peer.tell('fileChecked', { request: event.request, result }));
  });
}
