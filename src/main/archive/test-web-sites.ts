import type { ApiEvent } from '#shared/api/events';
import { Emitter } from '../process/emitter';
import { Sites } from '../sites/site';
import { WebSites } from '../sites/web/web-sites';
import { WebClient } from '../web/web-client';
import type { ArchiveParts } from './parts';
import { BOARD, type TestLibrary } from './test-library';

/** For tests: the library with the real web sites beside its made-up one, and no way to reach them. */
export function withWebSites(base: TestLibrary): { parts: ArchiveParts; webSites: WebSites } {
  const { store, library, files, isFollowed } = base;
  const web = new WebClient(() => {
    throw new Error('An import must contact nobody.');
  });
  const webSites = new WebSites({ store, library, events: new Emitter<ApiEvent>(), web });
  const sites = new Sites([base.sites.named(BOARD.site)], (id) => webSites.get(id));
  return { parts: { store, library, files, isFollowed, sites }, webSites };
}
