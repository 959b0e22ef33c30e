import { z } from 'zod';
import { FiveleafError } from '#shared/model/errors';
import { sameBoard, type BoardRef } from '#shared/model/refs';
import type { Ingest } from '../ingest';
import type { Store } from '../../store/store';
import { jsonOf } from '#common/http/web-client';
import { parseList, type RawPost, type RawThread } from './answers';
import { KINDS } from './kinds';
import type { SiteDocument, SiteKind } from './kinds/kind';
import { siteBoardDetails, sitePostRecord, siteThreadRecord, type PostOrigin } from './records';
import { SavedCopies } from './saved-copies';
import type { SiteClient, Validators } from './site-client';

const validatorsSchema = z.object({
  lastModified: z.string().optional(),
  etag: z.string().optional(),
  threads: z.int().optional(),
});

function parseValidators(text: string | undefined): z.infer<typeof validatorsSchema> {
  return validatorsSchema.parse(JSON.parse(text || '{}'));
}

/** Reads the documents of one board, and stores what can be believed of each. */
export class WebBoardReader {
  /** The time of each thread's last change, as the board last listed it. */
  stamps: Map<string, number> | undefined;
  readonly #ref: BoardRef;
  readonly #origin: PostOrigin;
  readonly #client: SiteClient;
  readonly #store: Store;
  readonly #ingest: Ingest;
  readonly #saved: SavedCopies;
  readonly #kind: SiteKind;
  readonly #encoded: string;
  #listValidators: Validators = {};
  #previewed = new Map<string, string>();

  constructor(board: string, client: SiteClient, store: Store, ingest: Ingest) {
    this.#ref = { site: client.config.id, board };
    this.#origin = { config: client.config, board };
    this.#client = client;
    this.#store = store;
    this.#ingest = ingest;
    this.#saved = new SavedCopies(store, this.#origin);
    this.#kind = KINDS[client.config.kind];
    this.#encoded = encodeURIComponent(board);
  }

  /** `followed` names the threads that must not be taken for gone just because the catalog lacks them. */
  async readCatalog(followed: () => string[], isAwaited: () => boolean): Promise<void> {
    const path = this.#kind.catalogPath(this.#encoded);
    const { threads, boards } = this.#store;
    const stored = parseValidators(this.#client.storedOf(path));
    // The cache may have evicted threads since the catalog was stored.
    const isIntact = stored.threads !== undefined && threads.standings(this.#ref).length >= stored.threads;
    if (isIntact && this.#client.isFresh(path)) return;
    const answer = await this.#client.document(path, isIntact ? stored : {}, isAwaited);
    if (answer.outcome === 'missing') throw this.#noBoard();
    if (answer.outcome === 'read') this.#storeCatalog(await this.#allPages(answer.document, isAwaited), followed());
    else boards.noteRead(this.#ref, undefined);
    const validators = answer.outcome === 'read' ? answer.validators : stored;
    this.#client.noteStored(path, JSON.stringify({ ...validators, threads: threads.standings(this.#ref).length }));
  }

  /** Reads the short list of threads into `stamps`, which stays absent if the site has no such list. */
  async readList(followed: () => string[]): Promise<void> {
    const path = this.#kind.listPath?.(this.#encoded);
    if (path === undefined) return this.readCatalog(followed, () => false);
    const answer = await this.#client.document(path, this.#listValidators, () => false);
    if (answer.outcome === 'missing' && this.stamps) throw this.#noBoard();
    if (answer.outcome === 'read')
      [this.stamps, this.#listValidators] = [parseList(jsonOf(answer.document.answer)), answer.validators];
  }

  /** Reads a thread. A site in trouble may answer 404 to everything, so `believesMissing` decides if it is gone. */
  async readThread(thread: string, isAwaited: () => boolean, believesMissing: () => boolean): Promise<void> {
    const path = this.#kind.threadPath(this.#encoded, thread);
    const ref = { ...this.#ref, thread };
    const { threads } = this.#store;
    if (this.#client.isFresh(path) && threads.thread(ref)?.complete !== false) return;
    const answer = await this.#client.document(path, parseValidators(threads.revisions(ref)[thread]), isAwaited);
    const read = answer.outcome === 'read' ? this.#kind.format.thread(answer.document) : undefined;
    if (read && answer.outcome === 'read') this.#storeThread(thread, read, answer.validators);
    else if (answer.outcome !== 'unchanged' && threads.thread(ref)?.gone === false) {
      if (!believesMissing())
        throw new FiveleafError(
          'unreachable',
          `${ref.site} answers that there is no such thread. It will be asked again.`,
        );
      this.#ingest.storeGone(ref);
    }
    this.#store.saved.noteChecked(ref);
    this.#client.noteStored(path);
  }

  async #allPages(first: SiteDocument, isAwaited: () => boolean): Promise<RawThread[]> {
    let { threads, next } = this.#kind.format.catalog(first);
    for (let pages = 1; next !== undefined && pages < 50; pages++) {
      const answer = await this.#client.document(next, {}, isAwaited);
      if (answer.outcome !== 'read') break;
      const page = this.#kind.format.catalog(answer.document);
      [threads, next] = [[...threads, ...page.threads], page.next];
    }
    return threads;
  }

  #noBoard(): FiveleafError {
    return new FiveleafError(
      'not-found',
      `${this.#ref.site} has no board /${this.#ref.board}/, or has switched its JSON off.`,
    );
  }

  #storeCatalog(all: RawThread[], followed: string[]): void {
    const standings = this.#store.threads.standings(this.#ref);
    const saved = new Set(standings.flatMap(({ id, saved: isSaved }) => (isSaved ? id : [])));
    const ended = new Set(standings.flatMap(({ id, archived }) => (archived ? id : [])));
    // No site un-archives a thread, so a catalog that lists an archived thread as live is out of date.
    const listed = all.filter(({ op }) => !this.#isImpostor(op) && (op.archived || !ended.has(String(op.no))));
    let ceiling = Infinity;
    const records = listed.map(({ op, replies }) => {
      const changedAt = op.last_modified ?? replies.at(-1)?.time ?? op.time;
      // The catalog is in bump order, so cap each time below the previous one: a change may not have bumped its thread.
      const bumpedAt = op.sticky ? changedAt : (ceiling = Math.min(changedAt, ceiling - 1));
      return siteThreadRecord(
        this.#origin,
        this.#toStore(op, saved.has(String(op.no))),
        op.replies ?? replies.length,
        bumpedAt,
      );
    });
    this.stamps = new Map(listed.map(({ op }) => [String(op.no), op.last_modified ?? 0]));
    const spared = [
      ...followed,
      ...this.#store.places.watched().flatMap((place) => (sameBoard(place, this.#ref) ? place.thread : [])),
      ...standings.flatMap(({ id, archived, saved: isSaved }) =>
        archived || isSaved || this.#kind.listsOnlyLatest ? id : [],
      ),
    ];
    const details = this.#store.boards.get(this.#ref)?.details ?? siteBoardDetails(this.#ref.board);
    this.#ingest.storeListing(this.#ref, details, records, undefined, { spared });

    const before = this.#previewed;
    this.#previewed = new Map(listed.map(({ op, replies }) => [String(op.no), replies.map(({ no }) => no).join()]));
    for (const { op, replies } of listed) {
      const thread = String(op.no);
      if (replies.length === 0 || before.get(thread) === this.#previewed.get(thread)) continue;
      const posts = replies.map((reply) => sitePostRecord(this.#origin, this.#toStore(reply, saved.has(thread))));
      this.#ingest.storeReplies(this.#ref, { thread, replies: posts, judgesBelow: 0 });
    }
  }

  #storeThread(thread: string, { op, replies, isWhole }: RawThread, validators: Validators): void {
    if (String(op.no) !== thread)
      throw new FiveleafError('unsupported', `Asked for thread ${thread}, the site sent thread ${op.no}.`);
    if (this.#isImpostor(op)) return this.#ingest.storeGone({ ...this.#ref, thread });
    const stored = this.#store.threads.thread({ ...this.#ref, thread });
    const isSaved = stored?.saved ?? false;
    const newest = replies.reduce((best, reply) => (reply.no > best.no ? reply : best), op);
    const record = siteThreadRecord(
      this.#origin,
      this.#toStore(op, isSaved),
      Math.max(op.replies ?? 0, replies.length),
      stored?.bumpedAt ?? newest.time,
    );
    if (!this.#store.boards.get(this.#ref)?.details)
      this.#ingest.storeDetails(this.#ref, siteBoardDetails(this.#ref.board));
    this.#ingest.storeThread(this.#ref, record, {
      thread,
      // An incomplete thread gets no validators, or the site would confirm it as unchanged for ever.
      revision: isWhole ? JSON.stringify(validators) : '',
      replies: replies.map((reply) => sitePostRecord(this.#origin, this.#toStore(reply, isSaved))),
      // Only a gap in a complete copy shows a deletion: an old copy lacks the newest replies, a partial one any.
      judgesBelow: isWhole ? newest.no : 0,
    });
  }

  #isImpostor(op: RawPost): boolean {
    const id = this.#store.saved.idOf({ ...this.#ref, thread: String(op.no) });
    return id !== undefined && this.#store.saved.has(id) && this.#saved.isReused(op);
  }

  #toStore<Raw extends RawPost>(raw: Raw, isSaved: boolean): Raw {
    return isSaved ? this.#saved.merge(raw) : raw;
  }
}
