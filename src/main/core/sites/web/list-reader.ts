import { z } from 'zod';
import { FiveleafError, toProblem } from '#shared/model/errors';
import { sameBoard } from '#shared/model/refs';
import { jsonOf } from '#common/http/web-client';
import { parseArchive, parseList, type RawThread } from './answers';
import type { SiteDocument } from './kinds/kind';
import type { ReaderParts } from './reader-parts';
import { siteBoardDetails } from './records';
import { validatorsSchema, type Rank } from './site-client';

const MOST_PAGES = 100;

const listingSchema = z.object({ stamp: z.string(), replies: z.number().optional() });
/** What a board's list says of a thread. The `stamp` is different whenever the list shows a change. */
export type Listing = z.infer<typeof listingSchema>;

/** What is remembered of a list, so that the next process need not read it again to know what it says. */
const noteSchema = validatorsSchema.extend({
  /** How many threads were stored after the catalog. */
  threads: z.int().optional(),
  listings: z.array(z.tuple([z.string(), listingSchema])).optional(),
  archive: z.array(z.string()).optional(),
});
type Note = z.infer<typeof noteSchema>;

interface Catalog {
  threads: RawThread[];
  /** False if a thread that it lacks may still be on the board. */
  isWhole: boolean;
  leftOut?: string;
  title?: string;
}

/** Reads the lists of one board's threads: its catalog, its short list and its archive. */
export class ListReader {
  /** What the board last said of each thread. Absent until a list has been read, and if the site has none. */
  listings: Map<string, Listing> | undefined;
  /** When the site last sent a catalog that it had written anew, by the monotonic clock. */
  rewrittenAt = -Infinity;
  /** The archived threads, newest first. Absent until they have been read. */
  archive: string[] | undefined;
  readonly #parts: ReaderParts;
  #previewed = new Map<string, string>();

  constructor(parts: ReaderParts) {
    this.#parts = parts;
  }

  /** `followed` names the threads that must not be taken for gone just because the catalog lacks them. */
  async readCatalog(followed: () => string[], rank: () => Rank): Promise<void> {
    const { kind, encoded, client } = this.#parts;
    const paths = [kind.catalogPath(encoded), ...(kind.otherCatalogPaths?.(encoded) ?? [])];
    const known = paths.find((path) => client.storedOf(path));
    let failure: unknown;
    for (const path of known ? [known] : paths) {
      try {
        return await this.#readCatalogAt(path, followed, rank);
      } catch (error) {
        const { code } = toProblem(error);
        if (code !== 'not-found' && code !== 'unsupported') throw error;
        failure ??= error;
      }
    }
    throw failure;
  }

  async #readCatalogAt(path: string, followed: () => string[], rank: () => Rank): Promise<void> {
    const { ref, client, store, posts } = this.#parts;
    const note = this.#noteOf(path);
    // The cache may have evicted threads since the catalog was stored.
    const isIntact = note.listings !== undefined && store.threads.standings(ref).length >= (note.threads ?? Infinity);
    if (isIntact && client.isFresh(path)) return void (this.listings = new Map(note.listings));
    const answer = await client.document(path, isIntact ? note : {}, rank);
    if (answer.outcome === 'missing') throw this.#noBoard();
    if (answer.outcome === 'read') {
      this.rewrittenAt = performance.now();
      const catalog = await this.#allPages(answer.document, rank, (part) => this.#store(part, followed()));
      this.#store(catalog, followed());
      if (await posts.settleDoubts(catalog.threads, rank)) {
        this.#previewed.clear();
        this.#store(catalog, followed());
      }
      this.listings = new Map(catalog.threads.map((thread) => [String(thread.op.no), this.#listingOf(thread)]));
    } else {
      store.boards.noteRead(ref, undefined);
      this.listings = new Map(note.listings);
    }
    this.#note(path, {
      ...(answer.outcome === 'read' ? answer.validators : note),
      threads: store.threads.standings(ref).length,
      listings: [...this.listings],
    });
  }

  /** Reads the least that shows which threads have changed. A site that has no list leaves `listings` absent. */
  async readList(followed: () => string[], rank: () => Rank): Promise<void> {
    const { kind, encoded, client } = this.#parts;
    const path = kind.listPath?.(encoded);
    if (path === undefined) return this.readCatalog(followed, rank);
    const note = this.#noteOf(path);
    const answer = await client.document(path, note, rank);
    if (answer.outcome === 'missing' && this.listings) throw this.#noBoard();
    if (answer.outcome === 'unchanged') this.listings = new Map(note.listings);
    if (answer.outcome !== 'read') return;
    const listed = parseList(jsonOf(answer.document.answer));
    this.listings = new Map(listed.map((op) => [String(op.no), this.#listingOf({ op, replies: [] })]));
    this.#note(path, { ...answer.validators, listings: [...this.listings] });
  }

  /** Reads the numbers of the archived threads. A board that has no archive gives none. */
  async readArchive(rank: () => Rank): Promise<void> {
    const { kind, encoded, client } = this.#parts;
    const path = kind.archivePath?.(encoded);
    if (path === undefined) return void (this.archive = []);
    let note = this.#noteOf(path);
    if (!client.isFresh(path)) {
      const answer = await client.document(path, note, rank);
      if (answer.outcome === 'missing') note = {};
      if (answer.outcome === 'read')
        note = { ...answer.validators, archive: parseArchive(jsonOf(answer.document.answer)) };
      this.#note(path, note);
    }
    this.archive = note.archive ?? [];
  }

  #noteOf(path: string): Note {
    return noteSchema.safeParse(JSON.parse(this.#parts.client.storedOf(path) || '{}')).data ?? {};
  }

  #note(path: string, note: Note): void {
    this.#parts.client.noteStored(path, JSON.stringify(note));
  }

  #noBoard(): FiveleafError {
    const { site, board } = this.#parts.ref;
    const orJson = this.#parts.kind.format.accept.includes('json') ? ', or has switched its JSON off' : '';
    return new FiveleafError('not-found', `${site} has no board /${board}/${orJson}.`);
  }

  #listingOf({ op, replies }: { op: Partial<RawThread['op']>; replies: RawThread['replies'] }): Listing {
    // A short list shows every change, and its stamps must equal the catalog's. Elsewhere the time is only a bump's.
    const shown = this.#parts.kind.listPath
      ? [op.last_modified]
      : [
          op.last_modified,
          op.images,
          op.sticky,
          op.locked,
          op.closed,
          op.omitted_posts,
          replies.at(-1)?.no,
          replies.at(-1)?.shown_time,
        ];
    return { stamp: [op.replies, ...shown].join(), replies: op.replies };
  }

  /** Reads the rest of a catalog that has several pages. `onPart` gets each beginning of it, to show meanwhile. */
  async #allPages(first: SiteDocument, rank: () => Rank, onPart: (part: Catalog) => void): Promise<Catalog> {
    const { kind, client } = this.#parts;
    const threads = new Map<number, RawThread>();
    const beganAt = Date.parse(first.answer.headers.date ?? '');
    let isWhole = !kind.listsOnlyLatest;
    for (let document = first, pages = 1; ; pages++) {
      const { threads: listed, next, title } = kind.format.catalog(document);
      // A post or a deletion moves threads between the pages, so one may be on a page that has been read already.
      const changedAt = Date.parse(document.answer.headers['last-modified'] ?? '');
      if (pages > 1 && (changedAt > beganAt || listed.some(({ op }) => threads.has(op.no)))) isWhole = false;
      for (const thread of listed) threads.set(thread.op.no, thread);
      const part = { threads: [...threads.values()], isWhole: false, title };
      if (next === undefined) return { ...part, isWhole };
      if (pages === MOST_PAGES) return { ...part, leftOut: `Only the board’s first ${MOST_PAGES} pages are listed.` };
      if (pages === 1 || this.listings === undefined) onPart(part);
      const answer = await client.document(next, {}, rank);
      if (answer.outcome !== 'read') return part;
      document = answer.document;
    }
  }

  #store({ threads, isWhole, leftOut, title }: Catalog, followed: string[]): void {
    const { ref, store, ingest, posts } = this.#parts;
    const standings = store.threads.standings(ref);
    const saved = new Set(standings.flatMap(({ id, saved: isSaved }) => (isSaved ? id : [])));
    const ended = new Set(standings.flatMap(({ id, archived }) => (archived ? id : [])));
    // No site un-archives a thread, so a catalog that lists an archived thread as live is out of date.
    const listed = threads.filter(({ op }) => !posts.isImpostor(op) && (op.archived || !ended.has(String(op.no))));
    let ceiling = Infinity;
    const records = listed.map(({ op, replies }) => {
      const changedAt = op.last_modified ?? replies.at(-1)?.time ?? op.time;
      // The catalog is in bump order, so cap each time below the previous one: a change may not have bumped its thread.
      const bumpedAt = op.sticky ? changedAt : (ceiling = Math.min(changedAt, ceiling - 1));
      return posts.thread(op, saved.has(String(op.no)), op.replies ?? replies.length, bumpedAt);
    });
    const spared = [
      ...followed,
      ...store.places.watched().flatMap((place) => (sameBoard(place, ref) ? place.thread : [])),
      ...standings.flatMap(({ id, archived, saved: isSaved }) => (archived || isSaved || !isWhole ? id : [])),
    ];
    const known = title ? undefined : store.boards.get(ref)?.details;
    const details = known ?? siteBoardDetails(ref.board, { board: ref.board, title });
    ingest.storeListing(ref, { ...details, leftOut }, records, undefined, { spared });

    for (const { op, replies } of listed) {
      const [thread, previewed] = [String(op.no), replies.map(({ no }) => no).join()];
      if (replies.length === 0 || this.#previewed.get(thread) === previewed) continue;
      this.#previewed.set(thread, previewed);
      ingest.storeReplies(ref, { thread, replies: posts.replies(replies, saved.has(thread)), judgesBelow: 0 });
    }
    const kept = new Set([...spared, ...listed.map(({ op }) => String(op.no))]);
    for (const thread of this.#previewed.keys()) if (!kept.has(thread)) this.#previewed.delete(thread);
  }
}
