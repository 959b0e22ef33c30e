import type { RestoreReport } from '#shared/model/backup';
import { networkSettingsSchema } from '#shared/model/network';
import { boardOf } from '#shared/model/refs';
import type { Filters } from '../../reading/filters/filters';
import type { Watcher } from '../../reading/watching/watcher';
import type { Ingest } from '../../sites/ingest';
import type { WebSites } from '../../sites/web/web-sites';
import { applyNetwork, type SettingsParts } from '../settings/change-settings';
import { ANY_BOARD } from '../../store/identities';
import type { Store } from '../../store/store';
import { gatherContents, parseContents } from './contents';
import { seal, unseal } from './envelope';
import { mergeContents, type MergeResult, type MergeParts } from './merge';

export interface RestoreParts extends SettingsParts, MergeParts {
  filters: Filters;
  watcher: Watcher;
  ingest: Ingest;
  webSites: WebSites;
}

export function createBackup(store: Store, passphrase: string): Promise<Buffer> {
  return seal(Buffer.from(JSON.stringify(gatherContents(store))), passphrase);
}

/** Merges a backup into the running core, and tells whatever shows or uses what changed. */
export async function restoreBackup(parts: RestoreParts, file: Buffer, passphrase: string): Promise<RestoreReport> {
  const { store, events, peer, filters, watcher } = parts;
  const contents = parseContents(await unseal(file, passphrase));
  const network = parts.networkSettings();
  const { report, claimed } = mergeContents(parts, contents);
  const settings = store.settings.get();

  // The network comes first, so that a restored proxy is in force before anything is fetched.
  if (report.settings.some((name) => name in networkSettingsSchema.shape)) applyNetwork(parts, network);
  if (report.settings.includes('peers')) peer.tell('setPeers', { peers: settings.peers });
  parts.webSites.loadAdded();
  events.emit({ type: 'settings', settings });
  events.emit({ type: 'boards' });
  filters.changed();
  announceClaimed(parts, claimed);
  for (const { ref } of contents.watched) watcher.changed(ref);
  watcher.recount();
  return report;
}

/** Announces the posts that became the user's own, so that open threads mark them “(You)”. */
function announceClaimed({ store, ingest }: RestoreParts, claimed: MergeResult['claimed']): void {
  const listed = store.boards.list().map(boardOf);
  for (const own of claimed) {
    for (const board of own.board === ANY_BOARD ? listed : [boardOf(own)]) {
      const found = store.threads.byId(board, own.post);
      if (found) ingest.announce(board, [{ thread: found.thread.thread, changed: [own.post], removed: [] }]);
    }
  }
}
