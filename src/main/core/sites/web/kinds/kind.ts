import type { SiteSearch, SiteSearchPage } from '#shared/model/archive-site';
import type { SiteConfig } from '#shared/model/site';
import type { WebAnswer } from '#common/http/web-client';
import type { RawBoard, RawPost, RawThread } from '../answers';

/** A site's answer to the request for one of its documents, with the status 200. */
export interface SiteDocument {
  config: SiteConfig;
  url: string;
  answer: WebAnswer;
}

/** One document of a board's catalog. Each thread has at most its last few replies. */
export interface CatalogPage {
  threads: RawThread[];
  /** The path of the next document, if the catalog has several. */
  next?: string;
  /** The board's title as HTML, if the document has it. */
  title?: string;
}

/** Reads one program's documents into the shape of 4chan's JSON. It throws on what it does not understand. */
export interface SiteFormat {
  /** The `Accept` header of a request for a document. */
  accept: string;
  /** Gives `undefined` if the document says that there is no such thread. */
  thread(document: SiteDocument): RawThread | undefined;
  catalog(document: SiteDocument): CatalogPage;
  boards?(document: SiteDocument): RawBoard[];
  /** The site's own words in an answer whose status is an error's. */
  reason?(answer: WebAnswer): string | undefined;
}

export interface RawHits extends Omit<SiteSearchPage, 'hits'> {
  hits: { board: string; post: RawPost }[];
}

/** What a program that keeps another site's threads can be asked besides. */
export interface ArchiveApi {
  postPath(board: string, post: string): string;
  /** Gives `undefined` if the document says that there is no such post. */
  threadOfPost(document: SiteDocument): string | undefined;
  searchPath(search: SiteSearch): string;
  hits(document: SiteDocument, search: SiteSearch): RawHits;
}

/** What sets one imageboard program apart. Paths start at the site's address; a board comes encoded for a URL. */
export interface SiteKind {
  format: SiteFormat;
  /** The path of the document with a thread's posts. */
  threadPath(board: string, thread: string): string;
  /** The path of the catalog, or of its first page. */
  catalogPath(board: string): string;
  /** Where the catalog may be instead, the likeliest first. */
  otherCatalogPaths?(board: string): string[];
  /** A list that is shorter than the catalog and shows every change of a thread, if the program has one. */
  listPath?(board: string): string;
  /** The path of the list of a board's archived threads, if the program has one. */
  archivePath?(board: string): string;
  /** The path of the list of boards, if the program has one. */
  boardsPath?: string;
  /** Present if the program is an archive of other sites. */
  archive?: ArchiveApi;
  /** The status of an answer about a board that does not exist, if not 404. */
  unknownBoardStatus?: number;
  /** The catalog has only the latest of a board's threads, so one that leaves it is not gone. */
  listsOnlyLatest?: true;
  /** A thread's own document may not say that it is sticky or locked. */
  flagsOnlyInCatalog?: true;
  /** Posts may place their files on other hosts, which then have to be public ones. */
  hasFilesElsewhere?: true;
  /** Nothing but the size and the absence of its thumbnail may show that a file is a spoiler. */
  hasUnmarkedSpoilers?: true;
  /** The path of the HTML page for a web browser. `slug` is the thread's, if it is known to have one. */
  pagePath(board: string, thread?: string, post?: string, slug?: string): string;
  /** A file's path under the site's media address. `name` is the stored name, with its extension. */
  filePath(board: string, name: string): string;
  /** The places where a file's thumbnail may be if its post does not say, the likeliest first. */
  thumbnailUrls(fileUrl: string): string[];
}
