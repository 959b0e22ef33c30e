import { z } from 'zod';
import { LIMITS } from '../model/limits';
import { textChoiceSchema, type PlainPost } from '../model/plain-text';
import { HIDEABLE_PARTS } from '../model/post';
import { boardRefSchema, threadRefSchema } from '../model/refs';
import {
  LIBRARY_SORTS,
  mediaLevelSchema,
  type CheckReport,
  type ExportReport,
  type ImportReport,
  type LibrarySummary,
  type SavedBoard,
  type SavedDetails,
  type SavedThread,
  type SearchPage,
} from '../model/saved';
import { THREAD_STATES } from '../model/thread';

const key = z.string().min(1).max(200);
const path = z.string().min(1, 'Give a path.').max(4096);
const words = z.string().max(LIMITS.searchCharacters, `A search has at most ${LIMITS.searchCharacters} characters.`);
const saving = threadRefSchema.extend({ media: mediaLevelSchema.optional() });

export const LIBRARY_PARAMS = {
  'archive.save': saving,
  'archive.saveWhole': saving,
  'archive.get': threadRefSchema,
  'archive.setNote': threadRefSchema.extend({
    note: z.string().max(LIMITS.noteCharacters, `A note has at most ${LIMITS.noteCharacters} characters.`),
  }),
  'archive.delete': threadRefSchema,
  'archive.board': boardRefSchema,
  'archive.addBoard': boardRefSchema.extend({ media: mediaLevelSchema }),
  'archive.catchUp': boardRefSchema,
  'archive.removeBoard': boardRefSchema,
  'archive.drop': boardRefSchema.extend({ what: z.enum(['files', 'everything']) }),
  'archive.hide': boardRefSchema.extend({ postId: key, part: z.enum(HIDEABLE_PARTS), hidden: z.boolean() }),
  'archive.block': z.object({ id: key }),
  'archive.summary': z.object({}),
  'archive.list': z.object({
    board: boardRefSchema.optional(),
    state: z.enum(THREAD_STATES).optional(),
    /** Looked for in each thread's opening post and note. */
    words: words.optional(),
    sort: z.enum(LIBRARY_SORTS).optional(),
    limit: z.int().min(1).optional(),
  }),
  'archive.search': z.object({
    words,
    board: boardRefSchema.optional(),
    /** `since` and `until` are inclusive, in Unix seconds. */
    since: z.int().optional(),
    until: z.int().optional(),
    before: z.int().optional(),
    limit: z.int().min(1).max(1000),
  }),
  'archive.text': threadRefSchema.extend(textChoiceSchema.shape),
  'archive.export': threadRefSchema.extend({ path, filesOnly: z.boolean() }),
  'archive.offerExport': threadRefSchema,
  /** `board` is `SITE/BOARD` or a link, for JSON that names none. */
  'archive.import': z.object({ path, board: z.string().max(4096).optional() }),
  'archive.check': z.object({ offline: z.boolean() }),
} as const;

export interface LibraryResults {
  /** Saves a stored thread at once. Reading it afresh and fetching its files continue in the background. */
  'archive.save': null;
  /** Returns once the thread has been read and each file tried. `problem` means that only the stored copy was saved. */
  'archive.saveWhole': SavedDetails & { problem?: string };
  'archive.get': SavedDetails | null;
  'archive.setNote': null;
  /** Deletes a saved thread and the files that no other thread has. Saving its whole board does not bring it back. */
  'archive.delete': null;
  'archive.board': SavedBoard;
  'archive.addBoard': null;
  /** Returns once each thread of a saved board has been read, and each file tried. */
  'archive.catchUp': null;
  /** Stops saving the board's threads. Those already saved stay. */
  'archive.removeBoard': null;
  /** Deletes what is saved of a board. With `files`, only the full files are deleted, and the thumbnails stay. */
  'archive.drop': null;
  'archive.hide': null;
  /** Deletes an attachment's file, and refuses any file with its hash from now on. */
  'archive.block': null;
  'archive.summary': LibrarySummary;
  /** `total` also counts the threads past the limit. */
  'archive.list': { threads: SavedThread[]; total: number };
  /** Newest first. Words that are a post's number find that post before all others. */
  'archive.search': SearchPage;
  /**
   * A saved thread's plain text, without the posts that are hidden, by hand or by a filter, or have none of the chosen
   * text.
   */
  'archive.text': PlainPost[];
  /** Writes a folder, or a zip if the path ends in `.zip`. The path is absolute, or starts with `~`. */
  'archive.export': ExportReport;
  /** Where the page can download the thread's zip, once, and what to call it. */
  'archive.offerExport': { href: string; name: string; warnings: string[] };
  'archive.import': ImportReport;
  'archive.check': CheckReport;
}
