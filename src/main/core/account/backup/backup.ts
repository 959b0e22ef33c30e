import type { RestoreReport } from '#shared/model/backup';
import { networkSettingsSchema } from '#shared/model/network';
import { boardOf } from '#shared/model/refs';
import type { Services } from '../../services';
import { applyNetwork } from '../settings/change-settings';
import { ANY_BOARD } from '../../store/identities';
import type { Store } from '../../store/store';
import { gatherContents, parseContents } from './contents';
import { seal, unseal } from './envelope';
import { mergeContents, type Merged } from './merge';

export function createBackup(store: Store, passphrase: string): Promise<Buffer> {
  return seal(Buffer.from(JSON.stringify(gatherContents(store))), passphrase);
}

/** Merges a backup into the running core, and tells whatever shows or uses what changed. */
export async function restoreBackup(services: Services, file: Buffer, passphrase: string): Promise<RestoreReport> {
  const { store, events, peer, filters, watcher } = services;
  const contents = parseContents(await unseal(file, passphrase));
  const network = services.networkSettings();
  const { report, claimed } = mergeContents(services, contents);
  const settings = store.settings.get();

  // First, so that a restored proxy is in force before anything is fetched for the rest.
  if (report.settings.some((name) => name in networkSettingsSchema.shape)) applyNetwork(services, network);
  if (report.settings.includes('peers')) peer.tell('setPeers', { peers: settings.peers });
  events.emit({ type: 'settings', settings });
  events.emit({ type: 'boards' });
  filters.changed();
  announceClaimed(services, claimed);
  for (const { ref } of contents.watched) watcher.changed(ref);
  watcher.recount();
  return report;
}

/** Gives open threads their “(You)”. */
function announceClaimed({ store, library }: Services, claimed: Merged['claimed']): void {
  const listed = store.boards.list().map(boardOf);
  for (const own of claimed) {
    for (const board of own.board === ANY_BOARD ? listed : [boardOf(own)]) {
      const found = store.threads.byId(board, own.post);
      if (found) library.announce(board, [{ thread: found.thread.thread, changed: [own.post], removed: [] }]);
    }
  }
}
