import type { Services } from '../../core/services';
import type { HandlersOf } from '../sessions';
import { FIVECHAN } from '#shared/model/refs';

export function hostingHandlers({ hosted, peer, store }: Services): HandlersOf<'hosting'> {
  return {
    'hosting.settings': ({ board }) => peer.call('boardSettings', { board }),
    'hosting.edit': ({ board, settings }) =>
      peer.call('changeSettings', {
        board,
        settings,
        owner: store.identities.onStaff(store.boards.get({ site: FIVECHAN, board })?.details?.staff).address,
      }),
    'hosting.setRunning': ({ running, ...ref }) => hosted.setRunning(ref, running).then(() => null),
    'hosting.delete': (ref) => hosted.delete(ref).then(() => null),
  };
}
