import type { ApiEvent } from '#shared/api/events';
import { Emitter } from '#common/async/emitter';
import { Sites } from '../../../src/main/core/sites/site';
import { WebSites } from '../../../src/main/core/sites/web/web-sites';
import { WebClient } from '#common/http/web-client';
import type { ArchiveParts } from '../../../src/main/core/library/parts';
import { BOARD, type TestLibrary } from './library';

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
