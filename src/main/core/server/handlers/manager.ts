import path from 'node:path';
import type { ManagerLink } from '../../hosting/manager-link';
import type { PeerSupervisor } from '../../processes/peer-supervisor';
import type { HandlersOf } from '../sessions';

export interface ManagerHandlerParts {
  manager: ManagerLink;
  peer: PeerSupervisor;
}

export function managerHandlers({ manager, peer }: ManagerHandlerParts): HandlersOf<'manager'> {
  return {
    'manager.list': ({ folder }) => manager.list(folder && path.resolve(folder)),
    'manager.defaults': () => manager.defaults(),
    'manager.get': ({ board }) => manager.view(board),
    'manager.preview': ({ board, settings }) => manager.preview(board, settings),
    'manager.save': async ({ board, settings }) => {
      await manager.save(board, settings);
      return null;
    },
    'manager.run': async ({ folder: given, ...options }, session) => {
      const folder = path.resolve(given);
      session.daemons.push({ folder, end: manager.addDaemon(folder, options) });
      await manager.reload();
      return manager.list(folder, true);
    },
    'manager.readBoard': (params) => peer.call('readBoard', params),
    'manager.editBoard': (params) => peer.call('editBoard', params),
    'manager.revokeKey': (params) => peer.call('revokeKey', params),
  };
}
