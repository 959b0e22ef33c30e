import { useRef, useState } from 'react';
import { messageOf } from '#shared/model/errors';
import type { Page } from '#shared/model/moderation';
import { compareLists, type Changes } from './compare-lists';
import { useRevised } from './use-revised';

const MOST_PAGES_WATCHED = 10;

interface ListState<Item> {
  shown?: Page<Item> & { pages: number };
  latest?: Page<Item>;
  error?: string;
}

export interface SteadyList<Item> extends Changes {
  /** Absent until the first page has arrived. */
  items?: Item[];
  /** The list as it was last read, which is not shown. */
  latest: Item[];
  hasMore: boolean;
  error?: string;
  showMore: () => Promise<void>;
}

/**
 * A paged list whose items never move: later readings only say what has changed. To reload it, the caller gives its
 * component a new React key.
 */
export function useSteadyList<Item>(
  readPage: (before?: number) => Promise<Page<Item>>,
  keyOf: (item: Item) => string,
  revision: string,
): SteadyList<Item> {
  const [{ shown, latest, error }, setState] = useState<ListState<Item>>({});
  const hasLoaded = useRef(false);

  async function readPages(count: number): Promise<Page<Item>> {
    let { items, next } = await readPage();
    for (let read = 1; read < Math.min(count, MOST_PAGES_WATCHED) && next !== undefined; read++) {
      const page = await readPage(next);
      [items, next] = [[...items, ...page.items], page.next];
    }
    return { items, next };
  }

  useRevised(revision, async () => {
    try {
      // The queue grows at its end, so a list that is shown whole is read one page further.
      const page = await readPages(shown ? shown.pages + Number(shown.next === undefined) : 1);
      const isFirst = !hasLoaded.current;
      hasLoaded.current = true;
      setState((state) => (isFirst ? { shown: { ...page, pages: 1 } } : { shown: state.shown, latest: page }));
    } catch (cause) {
      setState((state) => ({ ...state, error: messageOf(cause) }));
    }
  });

  async function showMore(): Promise<void> {
    if (!shown) return;
    const { items, next } = await readPage(shown.next);
    const known = new Set(shown.items.map(keyOf));
    const added = items.filter((item) => !known.has(keyOf(item)));
    const longer = { items: [...shown.items, ...added], next, pages: shown.pages + 1 };
    // Of two requests for the same page, only the first to be answered counts.
    setState((state) => (state.shown === shown ? { ...state, shown: longer } : state));
  }

  const keysOf = ({ items, next }: Page<Item>): Page<string> => ({ items: items.map(keyOf), next });
  return {
    ...(shown && latest ? compareLists(keysOf(shown), keysOf(latest)) : { arrivals: 0, left: new Set<string>() }),
    items: shown?.items,
    latest: latest?.items ?? [],
    hasMore: shown?.next !== undefined,
    error,
    showMore,
  };
}
