import type { ServerResponse } from 'node:http';
import { expect, onTestFinished, vi } from 'vitest';
import type { ApiEvent } from '#shared/api/events';
import type { SiteKindName } from '#shared/model/site';
import { Emitter } from '#common/async/emitter';
import { WebClient } from '#common/http/web-client';
import { MediaLoader } from '../../../src/main/core/media/media-loader';
import type { Pace } from '../../../src/main/core/sites/web/site-client';
import { WebSites } from '../../../src/main/core/sites/web/web-sites';
import { TestImageboard, type ServedPost } from '../imageboard';
import type { Json } from '../imageboards/manner';
import { TestLibrary } from './library';

const QUICK: Pace = { request: 5, sameDocument: 0, file: 1, list: 20, recheck: 60_000, answer: 10_000, pause: 10 };
export const until = <T>(check: () => T) => vi.waitFor(check, { timeout: 20_000, interval: 10 });
export const POSTS: ServedPost[] = [
  { no: 10, sub: 'Tea &amp; toast', com: 'First', files: 1 },
  { no: 11, com: 'Second', files: 1 },
  { no: 12, com: 'Third' },
];

export type Answer = (response: ServerResponse) => unknown;

/** Adds an imageboard on loopback, whose thread 10 has `POSTS`, to a new library. */
export async function setUp(kind: SiteKindName, pace: Partial<Pace> = {}) {
  const server = await new TestImageboard(kind).listen();
  server.set(10, POSTS);
  const parts = new TestLibrary();
  const { store, ingest, files } = parts;
  const route = () => ({ network: 'local', proxy: '' }) as const;
  const started: WebSites[] = [];
  /** Starts the sites again on the same store, as a new process would. */
  const start = () => {
    const sites = new WebSites({
      store,
      ingest,
      events: new Emitter<ApiEvent>(),
      web: new WebClient(route),
      pace: { ...QUICK, ...pace },
    });
    started.push(sites);
    return sites;
  };
  const sites = start();
  onTestFinished(() => {
    for (const each of started) each.stop();
    server.close();
    parts.remove();
  });
  const site = sites.get(sites.add({ url: server.url, kind }).id)!;
  const board = { site: site.id, board: 'g' };
  const ref = { ...board, thread: '10' };
  const loader = new MediaLoader({
    files,
    index: store.media,
    route,
    readFromPeers: () => Promise.reject(new Error('No peers.')),
    siteOf: () => site,
  });
  const posts = () => store.threads.view(ref).posts;
  const summary = () =>
    posts().map(({ text, files: attached, removal }) => [
      text,
      attached.filter(({ url }) => url).length,
      ...(removal ? ['removed'] : []),
    ]);
  const save = async () => {
    await site.refresh(ref);
    store.saved.add(store.saved.idOf(ref)!, 'none');
  };
  const answerThread = (answer: Answer) => {
    server.intercept = (path, response) => server.manner.thread.test(path) && (answer(response), true);
  };
  const send =
    (sent: Json[], headers = {}): Answer =>
    (response) =>
      response.writeHead(200, headers).end(server.manner.renderThread(sent));
  /** Gives each answer for a saved thread. It has to be refused in the given words, or else be accepted. */
  const expectNoDamage = async (answers: [Answer, (string | RegExp)?][]) => {
    await save();
    const before = summary();
    for (const [answer, refusal] of answers) {
      answerThread(answer);
      if (refusal) await expect(site.refresh(ref)).rejects.toThrow(refusal);
      else await site.refresh(ref);
      expect(summary()).toEqual(before);
      expect(store.threads.thread(ref)).toMatchObject({ gone: false, op: { subject: 'Tea & toast' } });
    }
  };
  return {
    server,
    store,
    files,
    sites,
    site,
    board,
    ref,
    loader,
    posts,
    summary,
    save,
    answerThread,
    send,
    expectNoDamage,
    start,
  };
}
