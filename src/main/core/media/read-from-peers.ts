import type { Progress } from '#shared/model/progress';
import type { PeerSupervisor } from '../processes/peer-supervisor';

/** Has the peer read `<cid>/<name>`, and passes on what it tells of its progress. */
export function readFromPeers(
  peer: Pick<PeerSupervisor, 'call' | 'events'>,
  path: string,
  onProgress?: (progress: Progress) => void,
): Promise<Uint8Array> {
  const stopListening = peer.events.listen((event) => {
    if (event.type === 'file-progress' && event.path === path) onProgress?.(event.progress);
  });
  return peer.call('readFile', { path }).finally(stopListening);
}
