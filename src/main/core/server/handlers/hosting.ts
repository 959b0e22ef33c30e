import { checkBoardKey } from '#shared/links/fivechan-ids';
import { FIVECHAN } from '#shared/model/refs';
import { backUpBoard } from '../../hosting/board-backups';
import type { Services } from '../../services';
import type { HandlersOf } from '../sessions';

export function hostingHandlers(services: Services): HandlersOf<'hosting'> {
  const { hosted, peer, store, exportTickets } = services;
  return {
    'hosting.settings': ({ board }) => peer.call('boardSettings', { board }),
    'hosting.edit': ({ board, settings }) =>
      peer.call('changeSettings', {
        board,
        settings,
        owner: store.identities.onStaff(store.boards.get({ site: FIVECHAN, board })?.details?.staff).address,
      }),
    'hosting.setRunning': ({ running, ...ref }) => hosted.setRunning(ref, running).then(() => null),
    'hosting.setAside': ({ board }) => peer.call('listSetAside', { board }),
    'hosting.purgeSetAside': ({ board, ids }) => peer.call('purgeSetAside', { board, ids }),
    'hosting.offerBackup': ({ board, name }) =>
      new Promise((resolve, reject) => {
        backUpBoard(services, checkBoardKey(board), (file) => {
          const { href, done } = exportTickets.offerFile(name, file);
          resolve({ href });
          return done;
        }).catch(reject);
      }),
    'hosting.delete': (ref) => hosted.delete(ref).then(() => null),
  };
}
