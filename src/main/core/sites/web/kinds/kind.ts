/** What sets one imageboard program apart. Paths start at the site's address; a board comes encoded for a URL. */
export interface SiteKind {
  /** Of the JSON. */
  threadPath(board: string, thread: string): string;
  catalogPath(board: string): string;
  /** The short list of threads with the time of each one's last change. */
  listPath(board: string): string;
  /** Absent if the program has no list of boards. */
  boardsPath?: string;
  /** For a web browser. */
  pagePath(board: string, thread?: string, post?: string): string;
  /** From the media address. `name` is the stored name, with its extension. */
  filePath(board: string, name: string): string;
  /** The places where a file's thumbnail may be, the likeliest first. */
  thumbnailUrls(fileUrl: string): string[];
}
