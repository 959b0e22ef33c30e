import { hash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { escapeHtml } from '#shared/markup/html/escape';
import { LIMITS } from '#shared/model/limits';
import { countReplies, type ChanFields } from '../export/chan-json';
import { apiPosts, type HashDetail } from './api-posts';
import { countPreviews, readPreviews, type ThreadPreview } from './previews';
import { found, json, type Resource } from './resource';
import type { ServedListing, ServedBoard } from './served-board';
import type { ServedLibrary } from './served-library';

const PER_PAGE = LIMITS.apiPageThreads;

/** Clients expect these fields on every board, though nothing can be posted here. */
const POSTING_FIELDS = {
  max_filesize: LIMITS.fileBytes,
  max_webm_filesize: LIMITS.fileBytes,
  max_comment_chars: LIMITS.publicationBytes,
  max_webm_duration: 0,
  bump_limit: LIMITS.threadReplies,
  image_limit: LIMITS.threadReplies,
  cooldowns: { threads: 0, replies: 0, images: 0 },
};

const catalogEntries = new WeakMap<ThreadPreview, ChanFields>();

const pageCount = ({ threads }: ServedListing): number => Math.max(1, Math.ceil(threads.length / PER_PAGE));
const threadsOn = ({ threads }: ServedListing, page: number): ServedListing['threads'] =>
  threads.slice((page - 1) * PER_PAGE, page * PER_PAGE);

export function boardsJson(library: ServedLibrary): Resource {
  const { store, ledger } = library.parts;
  const boards = library.boards().map(({ board, alias }) => {
    const details = store.boards.get(board.ref)?.details;
    return {
      board: board.name,
      alias,
      title: details?.title ?? board.name,
      meta_description: escapeHtml(details?.description ?? ''),
      ws_board: details?.adult ? 0 : 1,
      per_page: PER_PAGE,
      pages: pageCount(found(board.listing(), 'board')),
      ...POSTING_FIELDS,
      is_archived: 1,
      spoilers: 1,
      code_tags: 1,
      math_tags: 1,
      source: board.ref,
    };
  });
  return json(ledger.modified('boards', hash('sha256', JSON.stringify(boards))), () => ({ boards }));
}

function allPages(
  board: ServedBoard,
  describe: (preview: ThreadPreview) => ChanFields | Promise<ChanFields>,
): Resource {
  const listing = found(board.listing(), 'board');
  return json(board.listModified(listing), async () => {
    const pages: { page: number; threads: ChanFields[] }[] = [];
    for (let page = 1; page <= pageCount(listing); page++) {
      const previews = (page <= LIMITS.apiPreviewPages ? readPreviews : countPreviews)(board, threadsOn(listing, page));
      const threads: ChanFields[] = [];
      for (const preview of previews) threads.push(await describe(preview));
      pages.push({ page, threads });
      // Yield between pages, because this process also serves the window.
      await setImmediate();
    }
    return pages;
  });
}

/** A thread's posts in a list: the opening post, with counts of what is omitted, then the last replies. */
async function previewPosts(board: ServedBoard, preview: ThreadPreview, detail: HashDetail): Promise<ChanFields[]> {
  const { thread, modified, counts, lastReplies = [] } = preview;
  const [op, ...replies] = await apiPosts(board, thread, [thread.op, ...lastReplies], counts, detail);
  const shown = countReplies(lastReplies);
  const omitted = { omitted_posts: counts.replies - shown.replies, omitted_images: counts.images - shown.images };
  return [{ ...op, ...(omitted.omitted_posts > 0 && omitted), last_modified: modified }, ...replies];
}

export function threadsJson(board: ServedBoard): Resource {
  return allPages(board, ({ thread, modified, counts }) => ({
    no: thread.number,
    last_modified: modified,
    replies: counts.replies,
  }));
}

export function catalogJson(board: ServedBoard): Resource {
  return allPages(board, async (preview) => {
    const known = catalogEntries.get(preview);
    if (known) return known;
    // The threads that are only counted may be thousands, which is too many files to read.
    const [op, ...replies] = await previewPosts(board, preview, preview.lastReplies ? 'md5' : 'none');
    const entry = { ...op, last_replies: replies.length > 0 ? replies : undefined };
    catalogEntries.set(preview, entry);
    return entry;
  });
}

export function archiveJson(board: ServedBoard): Resource {
  const listing = found(board.listing(), 'board');
  return json(board.listModified(listing), () =>
    listing.threads.flatMap(({ ended, number }) => (ended ? number : [])).sort((a, b) => a - b),
  );
}

export function indexJson(board: ServedBoard, page: number): Resource {
  const listing = found(board.listing(), 'board');
  const listed = found(page >= 1 && page <= pageCount(listing) ? threadsOn(listing, page) : undefined, 'page');
  return json(board.listModified(listing), async () => {
    const threads: { posts: ChanFields[] }[] = [];
    for (const preview of readPreviews(board, listed))
      threads.push({ posts: await previewPosts(board, preview, 'full') });
    return { threads };
  });
}
