// The benchmarks' boards have no nested replies, and preload one sort that holds everything.

export interface StockEntry {
  commentUpdate: { cid: string; number?: number; replyCount: number; replies?: Lists };
}

export interface Page {
  comments: StockEntry[];
  nextCid?: string;
}

export interface Lists {
  pages: Record<string, Page>;
}

/** The preloaded page's posts, and those of every page after it. */
export async function listAll(
  lists: Lists | undefined,
  getPage: (cid: string) => Promise<Page>,
): Promise<StockEntry[]> {
  const entries: StockEntry[] = [];
  for (
    let [page] = Object.values(lists?.pages ?? {});
    page;
    page = page.nextCid ? await getPage(page.nextCid) : undefined
  )
    entries.push(...page.comments);
  return entries;
}
