/** What sets one imageboard program apart. Paths start at the site's address; a board comes encoded for a URL. */
export interface SiteKind {
  /** The path of a thread's JSON. */
  threadPath(board: string, thread: string): string;
  catalogPath(board: string): string;
  /** The short list of threads with the time of each one's last change. */
  listPath(board: string): string;
  /** The path of the list of boards, if the program has one. */
  boardsPath?: string;
  /** The path of the HTML page for a web browser. */
  pagePath(board: string, thread?: string, post?: string): string;
  /** A file's path under the site's media address. `name` is the stored name, with its extension. */
  filePath(board: string, name: string): string;
  /** The places where a file's thumbnail may be, the likeliest first. */
  thumbnailUrls(fileUrl: string): string[];
}
