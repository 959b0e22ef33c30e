import { checkBoardKey } from '#shared/links/fivechan-ids';
import { FIVECHAN } from '#shared/model/refs';
import { backUpBoard, type BoardBackupParts } from '../../hosting/board-backups';
import type { ExportTickets } from '../export-tickets';
import type { HandlersOf } from '../sessions';

export interface HostedBoardHandlerParts extends BoardBackupParts {
  exportTickets: ExportTickets;
}

export function hostedBoardHandlers(parts: HostedBoardHandlerParts): HandlersOf<'hosting'> {
  const { hosted, peer, store, exportTickets } = parts;
  return {
    'hosting.settings': ({ board }) => peer.call('boardSettings', { board }),
    'hosting.edit': ({ board, settings }) =>
      peer.call('changeSettings', {
        board,
        settings,
        owner: store.identities.onStaff(store.boards.get({ site: FIVECHAN, board })?.details?.staff).address,
      }),
    'hosting.brakes': ({ board }) => peer.call('brakes', { board }),
    'hosting.setBrakes': ({ board, brakes }) => peer.call('setBrakes', { board, brakes }).then(() => brakes),
    'hosting.setRunning': ({ running, ...ref }) => hosted.setRunning(ref, running).then(() => null),
    'hosting.setAside': ({ board }) => peer.call('listSetAside', { board }),
    'hosting.purgeSetAside': ({ board, ids }) => peer.call('purgeSetAside', { board, ids }),
    'hosting.offerBackup': ({ board, name }) =>
      new Promise((resolve, reject) => {
        backUpBoard(parts, checkBoardKey(board), (file) => {
          const { href, done } = exportTickets.offerFile(name, file);
          resolve({ href });
          return done;
        }).catch(reject);
      }),
    'hosting.delete': (ref) => hosted.delete(ref).then(() => null),
  };
}
