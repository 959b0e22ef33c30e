import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { FOURCHAN, isPostNumber, isSiteBoard } from '#shared/links/site-address';
import { ALL_BOARDS, type SiteSearch, type SiteSearchPage } from '#shared/model/archive-site';
import { FiveleafError } from '#shared/model/errors';
import type { Post } from '#shared/model/post';
import type { ThreadRef } from '#shared/model/refs';
import type { PostRecord } from '#common/records';
import { mediaIdOf } from '../../../store/media-index';
import type { RawBoard, RawThread } from '../answers';
import { KINDS } from '../kinds';
import type { ArchiveApi, SiteDocument } from '../kinds/kind';
import { sitePostRecord } from '../records';
import type { SiteClient } from '../site-client';

/** Archives allow few searches, so going back to a page of results must not cost another. */
const REMEMBERED_SEARCHES = { max: 50, ttl: 300_000 };

const boardsSchema = z.array(z.object({ board: z.string(), isCopy: z.boolean(), canSearch: z.boolean() }));
type ArchiveBoards = z.infer<typeof boardsSchema>;

function unstoredPost(record: PostRecord): Post {
  const { proof: _, files, ...post } = record;
  return { ...post, files: files.map((file) => ({ ...file, id: mediaIdOf(file.url) })), own: false };
}

/** What an added archive can do beyond any other site. */
export class WebArchive {
  readonly #client: SiteClient;
  readonly #api: ArchiveApi;
  readonly #readBoards: () => Promise<RawBoard[]>;
  readonly #searches = new LRUCache<string, Promise<SiteSearchPage>>(REMEMBERED_SEARCHES);

  constructor(client: SiteClient, api: ArchiveApi, readBoards: () => Promise<RawBoard[]>) {
    this.#client = client;
    this.#api = api;
    this.#readBoards = readBoards;
  }

  /** The id of the site whose threads it keeps. */
  get of(): string {
    return this.#client.config.archiveOf ?? FOURCHAN;
  }

  /** An archive whose list of boards is not to be had may keep any board. */
  async keeps(board: string): Promise<boolean> {
    const boards = await this.#boards();
    return boards.length === 0 || boards.some((each) => each.board === board && each.isCopy);
  }

  /** The thread of the post whose number is given as `thread`. */
  async locate(ref: ThreadRef): Promise<ThreadRef | undefined> {
    const document = await this.#read(this.#api.postPath(encodeURIComponent(ref.board), ref.thread));
    const thread = document && this.#api.threadOfPost(document);
    return thread && isPostNumber(thread) ? { ...ref, thread } : undefined;
  }

  /** Reads a thread, and stores nothing. */
  async thread({ board, thread }: ThreadRef): Promise<RawThread | undefined> {
    const kind = KINDS[this.#client.config.kind];
    const document = await this.#read(kind.threadPath(encodeURIComponent(board), thread));
    return document && kind.format.thread(document);
  }

  search(search: SiteSearch): Promise<SiteSearchPage> {
    const path = this.#api.searchPath(search);
    const known = this.#searches.get(path);
    if (known) return known;
    const asked = this.#search(path, search).catch(async (error: unknown) => {
      this.#searches.delete(path);
      throw (await this.#whyNoSearch(search.board, error)) ?? error;
    });
    this.#searches.set(path, asked);
    return asked;
  }

  async #search(path: string, search: SiteSearch): Promise<SiteSearchPage> {
    const { config } = this.#client;
    const document = await this.#read(path);
    if (!document) throw new FiveleafError('unsupported', `${config.id} has no search.`);
    const { hits, ...counts } = this.#api.hits(document, search);
    // An archive that does not know the board searches all that it has.
    if (search.board !== ALL_BOARDS && hits.some(({ board }) => board !== search.board))
      throw new FiveleafError('not-found', `${config.id} has no board /${search.board}/.`);
    return {
      hits: hits
        .filter(({ board }) => isSiteBoard(board))
        .map(({ board, post }) => ({
          thread: { site: config.id, board, thread: String(post.resto || post.no) },
          post: unstoredPost(sitePostRecord({ config, board }, post)),
        })),
      ...counts,
    };
  }

  /** An archive refuses to search a board that it has not indexed with only a general error. */
  async #whyNoSearch(board: string, error: unknown): Promise<FiveleafError | undefined> {
    if (!(error instanceof FiveleafError) || error.code !== 'refused') return undefined;
    if ((await this.#boards()).find((each) => each.board === board)?.canSearch !== false) return undefined;
    return new FiveleafError('refused', `${this.#client.config.id} has switched search off for /${board}/.`);
  }

  async #read(path: string): Promise<SiteDocument | undefined> {
    const answer = await this.#client.document(path, {}, () => 'viewed');
    return answer.outcome === 'read' ? answer.document : undefined;
  }

  /** The list is stored, so that opening a gone thread seldom contacts the archive. It is empty if it cannot be read. */
  async #boards(): Promise<ArchiveBoards> {
    const { boardsPath = '' } = KINDS[this.#client.config.kind];
    const stored = boardsSchema.safeParse(JSON.parse(this.#client.storedOf(boardsPath) || 'null')).data;
    if (stored) return stored;
    const listed = await this.#readBoards().catch(() => undefined);
    const boards = (listed ?? []).map(({ board, isCopy = false, canSearch = true }) => ({ board, isCopy, canSearch }));
    if (listed) this.#client.noteStored(boardsPath, JSON.stringify(boards));
    return boards;
  }
}
