import type { ApiClient } from '#shared/api/client';
import { messageOf } from '#shared/model/errors';
import { ask } from './ask';
import type { MainWindow } from './main-window';
import { readLink } from './read-link';

/** Asks before adding a link's peers. Pasting an invite is consent, but a link can be opened by accident. */
async function offerPeers(peers: readonly string[], api: ApiClient): Promise<void> {
  const [settings, status] = await Promise.all([api.call('settings.get', {}), api.call('node.status', {})]);
  const fresh = peers.filter((peer) => !settings.peers.includes(peer) && !status.addresses.includes(peer));
  if (fresh.length === 0) return;
  const { response } = await ask({
    type: 'question',
    message: `Connect to the ${fresh.length === 1 ? 'peer' : `${fresh.length} peers`} that this link names?`,
    detail: `A peer sees your IP address, and is remembered until you remove it on the Network page. Without it the board may be out of reach.\n\n${fresh.join('\n')}`,
    buttons: ['Connect', 'Don’t connect'],
    defaultId: 1,
    cancelId: 1,
  });
  if (response === 0) for (const address of fresh) await api.call('peers.add', { address });
}

/** Opens the link's place in a tab of its own, so that it displaces nothing. */
export async function followLink(text: string, window: MainWindow, api: ApiClient): Promise<void> {
  try {
    const { route, peers } = readLink(text);
    window.tell({ openLink: route });
    await offerPeers(peers, api);
  } catch (error) {
    await ask({ type: 'error', message: 'Fiveleaf cannot follow this link.', detail: messageOf(error) });
  }
}
