import { z } from 'zod';
import { pageSchema } from '../reading/pages';
import { sortsOf } from '../reading/sorts';
import type { BoardRecord } from '../wire/board-record';
import { cidSchema, lenient } from '../wire/shapes';

/** The kinds of file that a board publishes, in the order in which a seeder fetches them: what readers need first. */
export const PART_KINDS = [
  'record',
  'threads',
  'replies',
  'queue',
  'updates',
  'thread',
  'other sort',
  'stats',
] as const;
export type PartKind = (typeof PART_KINDS)[number];

export interface Part {
  cid: string;
  kind: PartKind;
}

const repliesSchema = z.object({
  pages: lenient(z.record(z.string(), z.unknown())),
  pageCids: lenient(z.record(z.string(), cidSchema)),
});
const entrySchema = z.object({ commentUpdate: z.object({ cid: cidSchema, replies: lenient(repliesSchema) }) });

export function isPage(kind: PartKind): boolean {
  return kind === 'threads' || kind === 'replies' || kind === 'queue' || kind === 'other sort';
}

/** The files that a page links to. Nothing is verified: the board's signed record fixes every page by its hash. */
export function partsOfPage(json: unknown, kind: PartKind): Part[] {
  const parts: Part[] = [];
  const pages = [{ json, kind }];
  for (const page of pages) {
    const { comments = [], nextCid } = pageSchema.safeParse(page.json).data ?? {};
    if (nextCid) parts.push({ cid: nextCid, kind: page.kind });
    for (const entry of comments) {
      const { cid, replies } = entrySchema.safeParse(entry).data?.commentUpdate ?? {};
      if (cid && page.kind === 'threads') parts.push({ cid, kind: 'thread' });
      for (const each of Object.values(replies?.pageCids ?? {})) parts.push({ cid: each, kind: 'replies' });
      for (const each of Object.values(replies?.pages ?? {})) pages.push({ json: each, kind: 'replies' });
    }
  }
  return parts;
}

export function partsOfRecord(record: BoardRecord): Part[] {
  const of = (kind: PartKind, cids: unknown[]): Part[] =>
    cids.flatMap((each) => cidSchema.safeParse(each).data ?? []).map((cid) => ({ cid, kind }));
  const sorts = sortsOf(record, 'posts', record.posts).flatMap(({ first, bump }, index) => {
    // Fiveleaf reads the first of these sorts, and 5chan the bump order or else the preloaded one.
    if ('page' in first) return partsOfPage(first.page, 'threads');
    return of(index === 0 || bump ? 'threads' : 'other sort', [first.cid]);
  });
  return [
    ...sorts,
    ...of('queue', Object.values(record.modQueue?.pageCids ?? {})),
    ...of('updates', Object.values(record.postUpdates ?? {})),
    ...of('stats', [record.statsCid]),
  ];
}
