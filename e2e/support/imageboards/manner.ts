import type { ServerResponse } from 'node:http';

export type Json = Record<string, unknown>;

export interface ServedThread {
  /** The posts in the shape of 4chan's JSON. */
  posts: Json[];
  changedAt: number;
}

/** The time of the stand-in's first change, in seconds. */
export const START = 1_700_000_000;

/** What every picture's post says of it. */
export const FILE = { ext: '.png', filename: 'pot &amp; cup', w: 640, h: 480, fsize: 9_000 };

/** How one kind of site answers for the board /g/. Each pattern is matched against a request's path and query. */
export interface Manner {
  /** Captures the thread's number. */
  thread: RegExp;
  /** The catalog, or its first page. */
  catalog: RegExp;
  /** What is polled on a board that only has watched threads. */
  list: RegExp;
  /** `file` and `thumbnail` capture digits that choose the picture's colour. */
  file: RegExp;
  thumbnail: RegExp;
  /** Where the board's files are. */
  folder: string;
  contentType: string;
  /** What the program can do, of the things that not all can. */
  has: {
    chanJson?: true;
    archive?: true;
    md5?: true;
    severalFiles?: true;
    filesElsewhere?: true;
    undatedCatalog?: true;
  };
  /** The fields of a post with `count` pictures, and of one whose picture has been deleted. */
  files(post: number, count: number): Json;
  deleted: Json;
  quote(thread: number, post: number): string;
  /** The path and fragment that show a post in a web browser. */
  page(thread: number, post: number): string;
  renderThread(posts: Json[]): string;
  /** Renders any other document. `threads` are the live ones, the last changed first. */
  renderBoard(path: string, threads: ServedThread[]): string | undefined;
  /** Renders a document that is about any posts, archived or not, such as the result of a search. */
  renderLookup?(path: string, posts: Json[]): string | undefined;
  /** Answers for a thread that does not exist, if not with a plain 404. */
  answerMissing?(response: ServerResponse): void;
}
