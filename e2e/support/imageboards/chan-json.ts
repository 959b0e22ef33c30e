import type { Manner } from './manner';

/** The documents of 4chan's API, which vichan copies, but with its pages counted from 0. */
export function chanJson(
  firstPage: number,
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
      const threads = served.map(({ posts: [op], changedAt }) => ({
        ...(catalog.test(path) ? op : { no: op?.no }),
        last_modified: changedAt,
      }));
      return JSON.stringify([{ page: firstPage, threads }]);
    },
  };
}
