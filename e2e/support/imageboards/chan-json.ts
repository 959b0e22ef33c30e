import type { Manner, ServedThread } from './manner';

/** The documents of 4chan's API, which vichan copies with its own page numbers and `last_modified`. */
export function chanJson(
  firstPage: number,
  lastModified: (thread: ServedThread) => unknown,
): Pick<Manner, 'catalog' | 'list' | 'contentType' | 'renderThread' | 'renderBoard'> {
  const [catalog, list] = [/^\/g\/catalog\.json$/, /^\/g\/threads\.json$/];
  return {
    catalog,
    list,
    contentType: 'application/json',
    renderThread: (posts) => JSON.stringify({ posts }),
    renderBoard(path, served) {
      if (path === '/boards.json')
        return JSON.stringify({ boards: [{ board: 'g', title: 'Green tea', per_page: 15, pages: 10 }] });
      if (!catalog.test(path) && !list.test(path)) return undefined;
      const threads = served.map((thread) => ({
        ...(catalog.test(path) ? thread.posts[0] : { no: thread.posts[0]?.no }),
        last_modified: lastModified(thread),
      }));
      return JSON.stringify([{ page: firstPage, threads }]);
    },
  };
}
