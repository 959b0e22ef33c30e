import type { Services } from '../../core/services';
import type { HandlersOf } from '../sessions';

export function hostingHandlers({ hosted, peer, store }: Services): HandlersOf<'hosting'> {
  return {
    'hosting.settings': ({ board }) => peer.call('boardSettings', { board }),
    'hosting.edit': ({ board, settings }) =>
      peer.call('changeSettings', { board, settings, owner: store.identities.address }),
    'hosting.setRunning': ({ running, ...ref }) => hosted.setRunning(ref, running).then(() => null),
    'hosting.delete': (ref) => hosted.delete(ref).then(() => null),
  };
}
