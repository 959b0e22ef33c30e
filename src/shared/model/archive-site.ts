import { z } from 'zod';
import { counted } from './counted';
import { LIMITS } from './limits';
import type { Post } from './post';
import { boardRefSchema, type ThreadRef } from './refs';

// An archive site, such as a FoolFuuka, keeps copies of another site's threads.

/** Stands for a search's board when all of the archive is searched. */
export const ALL_BOARDS = '_';

/** What a search can look in, by the name that an archive's own links have for it. */
export const SEARCH_FIELDS = ['text', 'subject', 'username', 'tripcode', 'filename', 'image'] as const;
export type SearchField = (typeof SEARCH_FIELDS)[number];

export const siteSearchSchema = boardRefSchema.extend({
  field: z.enum(SEARCH_FIELDS),
  words: z
    .string()
    .trim()
    .min(1, 'Give the words to search for.')
    .max(LIMITS.searchCharacters, `A search has at most ${LIMITS.searchCharacters} characters.`),
  page: z.int().min(1).max(999_999),
});
export type SiteSearch = z.infer<typeof siteSearchSchema>;

export interface SiteSearchPage {
  /** The newest first. The posts are not stored, so their files cannot be loaded. */
  hits: { thread: ThreadRef; post: Post }[];
  /** How many posts match, if the archive says. */
  total?: number;
  /** Present if the archive gives only this many of them. */
  limit?: number;
  hasMore: boolean;
}

/** What an archive has added to a saved thread. */
export interface Completion {
  archive: string;
  /** The numbers of the added posts. */
  posts: number[];
  files: number;
  /** How many files came only as a thumbnail. */
  thumbnails: number;
  /** How many deleted posts and files were left out, because the user honours deletions. */
  honoured: number;
  /** How many files the thread still lacks, and why the archive did not send the first that it lists. */
  missing: number;
  failure?: string;
}

export function describeCompletion(completion: Completion): string {
  const { archive, posts, files, thumbnails, honoured, missing, failure } = completion;
  const added = Object.entries({ post: posts.length, file: files, thumbnail: thumbnails }).flatMap(([what, count]) =>
    count > 0 ? counted(count, what) : [],
  );
  return [
    added.length > 0
      ? `Added ${new Intl.ListFormat('en-GB').format(added)} from ${archive}.`
      : `Nothing was added from ${archive}.`,
    honoured > 0 && `Left out, since you honour deletions: ${counted(honoured, 'post or file', 'posts or files')}.`,
    missing > 0 && `Still missing: ${counted(missing, 'file')}.`,
    failure,
  ]
    .filter(Boolean)
    .join(' ');
}

/** The labels that say what of a post is an archive's copy, and what the archive knows of it. */
export function archiveMarks({ archiveCopy, wasDeleted, files }: Post): string[] {
  const fileCopy = files.find((file) => file.archiveCopy)?.archiveCopy;
  return [
    archiveCopy ? `Copy from ${archiveCopy}` : fileCopy && `File from ${fileCopy}`,
    wasDeleted && 'Deleted from its board',
  ].flatMap((mark) => mark || []);
}
