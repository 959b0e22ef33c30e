import { onTestFinished } from 'vitest';
import type { ApiEvent } from '#shared/api/events';
import type { MediaLevel } from '#shared/model/saved';
import type { SiteKindName } from '#shared/model/site';
import { Emitter } from '#common/async/emitter';
import { WebClient } from '#common/http/web-client';
import { Library } from '../../../src/main/core/library/library';
import { MediaLoader } from '../../../src/main/core/media/media-loader';
import { Sites } from '../../../src/main/core/sites/site';
import { WebSites } from '../../../src/main/core/sites/web/web-sites';
import { TestImageboard, type ServedPost } from '../imageboard';
import { TestApi } from './chan-api';

const QUICK = { request: 1, sameDocument: 0, file: 1, list: 20, recheck: 60_000, answer: 10_000, pause: 10 };
const route = () => ({ network: 'local', proxy: '' }) as const;

/** A real library that has added an imageboard on loopback, whose thread 10 has these posts. */
export async function libraryOnSite(posts: ServedPost[], kind: SiteKindName = '4chan') {
  const server = await new TestImageboard(kind).listen();
  server.set(10, posts);
  const base = new TestApi();
  const { store, ingest, files, isFollowed } = base;
  const events = new Emitter<ApiEvent>();
  const webSites = new WebSites({ store, ingest, events, web: new WebClient(route), pace: QUICK });
  const site = webSites.get(webSites.add({ url: server.url, kind }).id)!;
  const parts = { store, ingest, files, isFollowed, sites: new Sites([], (id) => webSites.get(id)) };
  const siteOf = (id: string) => parts.sites.ownerOfFile(store.media.sitesOf(id)) ?? site;
  const readFromPeers = () => Promise.reject(new Error('There are no peers.'));
  const loader = new MediaLoader({ files, index: store.media, route, readFromPeers, siteOf });
  const library = new Library(parts, loader, events, base.log);
  onTestFinished(async () => {
    library.stop();
    webSites.stop();
    server.close();
    await base.end();
  });
  const ref = { site: site.id, board: 'g', thread: '10' };
  return {
    server,
    base,
    parts,
    webSites,
    loader,
    library,
    ref,
    save: (media: MediaLevel = 'full') => library.saveWhole(ref, media),
    attachments: () => store.threads.view(ref).posts.flatMap((post) => post.files),
  };
}
