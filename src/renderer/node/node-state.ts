import { create } from 'zustand';
import type { Board } from '#shared/model/board';
import type { NodeStatus, Settings } from '#shared/model/node';
import type { SiteConfig } from '#shared/model/site';
import { coalesce } from '../connection/coalesce';
import { call, onEachConnection, onEvent, reportUnlessDisconnected } from '../connection/core';

/** Each field is absent until the core has sent it. */
interface NodeState {
  status?: NodeStatus;
  settings?: Settings;
  boards?: Board[];
  /** The other imageboards that have been added. */
  sites?: SiteConfig[];
}

export const useNode = create<NodeState>(() => ({}));

export function startWatchingNode(): void {
  const readBoards = coalesce(
    async () => useNode.setState({ boards: await call('boards.list', {}), sites: await call('sites.list', {}) }),
    reportUnlessDisconnected,
  );
  onEachConnection(() => {
    readBoards();
    call('node.status', {}).then((status) => useNode.setState({ status }), reportUnlessDisconnected);
    call('settings.get', {}).then((settings) => useNode.setState({ settings }), reportUnlessDisconnected);
  });
  onEvent((event) => {
    if (event.type === 'node') useNode.setState({ status: event.status });
    else if (event.type === 'settings') useNode.setState({ settings: event.settings });
    else if (event.type === 'boards') readBoards();
  });
}
