import type { ApiEvent } from '#shared/api/events';
import { Emitter } from '#common/async/emitter';
import { Sites } from '../../../src/main/core/sites/site';
import { WebSites } from '../../../src/main/core/sites/web/web-sites';
import { WebClient } from '#common/http/web-client';
import type { LibraryParts } from '../../../src/main/core/library/parts';
import { BOARD, type TestLibrary } from './library';

/** Adds the real web site code to a test library. Any request to a web site throws. */
export function withWebSites(base: TestLibrary): { parts: LibraryParts; webSites: WebSites } {
  const { store, ingest, files, isFollowed } = base;
  const web = new WebClient(() => {
    throw new Error('An import must contact nobody.');
  });
  const webSites = new WebSites({ store, ingest, events: new Emitter<ApiEvent>(), web });
  const sites = new Sites([base.sites.named(BOARD.site)], (id) => webSites.get(id));
  return { parts: { store, ingest, files, isFollowed, sites }, webSites };
}
