import { giveWay } from '#common/async/slices';
import { PROTOCOL_VERSION, RECORD_BYTES } from '../../wire/board-record';
import { declaredSorts } from '../../wire/page-settings';
import { signAsIs, withoutBlanks } from '../../wire/signature';
import { changesUpTo, forgetChanges, lastChange, placeOf, postsBy, type Place } from '../database/changes';
import { forgetLoose, looseFiles, pagesInThread } from '../database/pages-table';
import { readNote, writeNote } from '../database/notes';
import { latestPost, listedInQueue, listedUnder } from '../database/updates-table';
import { inTransaction } from '../internals';
import { threadLists } from './lists';
import { inOrder } from './orders';
import { cutIntoFew } from './page-layout';
import { PageWriter } from './page-writer';
import type { Stats } from './stats';
import { UpdateBuilder, type BuiltUpdate, type Round } from './update-builder';

const UPDATES_PER_TRANSACTION = 50;
/** Room in the record for its signature and its links to pages and updates. */
const RECORD_MARGIN_BYTES = 4096;
/** A reader looks for a thread in each folder whose key exceeds the thread's age, so this one serves for all. */
const CENTURY_SECONDS = 3_153_600_000;

export interface Published {
  cid: string;
  record: Record<string, unknown>;
}

/**
 * One round of publishing: the updates that have changed, their pages, and a record. The changes are forgotten last, and
 * every step may be repeated, so a round that is cut short is made good by the next.
 */
export class Edition {
  readonly #round: Round;
  readonly #signal: AbortSignal;
  readonly #lastChange: number;
  readonly #purged: string[] = [];

  constructor(round: Round, signal: AbortSignal) {
    this.#round = round;
    this.#signal = signal;
    this.#lastChange = lastChange(round.tables);
  }

  /** `heading` has the record's fields that do not depend on posts, with the last `updatedAt` that pkc-js knows. */
  async publish(heading: Record<string, unknown>, stats: Stats): Promise<Published> {
    await this.#writeUpdates(await this.#changedPosts());
    return this.#writeRecord(heading, stats);
  }

  /** Lets go of all that the new record no longer needs. */
  async tidy(): Promise<void> {
    const { tables, node } = this.#round;
    await node.announce();
    const purged = this.#purged.filter((cid) => !placeOf(tables, cid));
    await node.unpin(purged);
    await node.erase(purged);
    const loose = looseFiles(tables);
    await node.unpin([...new Set(loose.flatMap(({ cid, isNeeded }) => (isNeeded ? [] : cid)))]);
    inTransaction(tables, () => {
      forgetLoose(tables, loose);
      forgetChanges(tables, this.#lastChange);
    });
  }

  /** The posts that may have changed, and all above them, since an update holds those of its replies. */
  async #changedPosts(): Promise<Place[]> {
    const { tables, node } = this.#round;
    const places = new Map<string, Place>();
    const authors = new Set<string>();
    for (const { kind, id } of changesUpTo(tables, this.#lastChange)) {
      if (kind === 'purged thread') await node.removeThread(id);
      if (kind === 'purged thread' || kind === 'purged reply') this.#purged.push(id);
      const cids = kind === 'post' ? [id] : kind === 'author' && !authors.has(id) ? postsBy(tables, id) : [];
      if (kind === 'author') authors.add(id);
      for (const first of cids) {
        for (let cid: string | null = first; cid !== null && !places.has(cid);) {
          const place = placeOf(tables, cid);
          if (place) places.set(cid, place);
          cid = place?.parent ?? null;
          await giveWay();
        }
      }
      await giveWay();
    }
    return [...places.values()];
  }

  async #writeUpdates(places: readonly Place[]): Promise<void> {
    const { tables, node } = this.#round;
    const builder = new UpdateBuilder(this.#round);
    const deepestFirst = [...Map.groupBy(places, ({ depth }) => depth)].sort(([a], [b]) => b - a);
    for (const [depth, level] of deepestFirst) {
      for (let start = 0; start < level.length; start += UPDATES_PER_TRANSACTION) {
        const updates: BuiltUpdate[] = [];
        for (const place of level.slice(start, start + UPDATES_PER_TRANSACTION)) {
          this.#signal.throwIfAborted();
          updates.push(await builder.build(place));
          await giveWay();
        }
        inTransaction(tables, () => updates.forEach((update) => update.commit()));
        for (const { cid, text } of depth === 0 ? updates : []) {
          if (text === undefined) continue;
          await node.writeThread(cid, text);
          await node.linkPages(cid, pagesInThread(tables, cid));
        }
      }
    }
  }

  async #writeRecord(heading: Record<string, unknown>, stats: Stats): Promise<Published> {
    const { tables, node, board, seed, pages, now } = this.#round;
    const writer = new PageWriter(tables, node, null);
    const updatedAt = Math.max(now, Number(readNote(tables, 'updatedAt') ?? 0) + 1, Number(heading.updatedAt ?? 0) + 1);
    const fields = withoutBlanks({
      ...heading,
      protocolVersion: PROTOCOL_VERSION,
      updatedAt,
      pageSorts: declaredSorts(pages),
      lastPostCid: latestPost(tables, 'thread'),
      lastCommentCid: latestPost(tables, 'any'),
      modQueue: {
        pageCids: { pendingApproval: await writer.chain(cutIntoFew(inOrder(listedInQueue(tables), 'new', now))) },
      },
      // With the board's key in it, no other board on this node has the same file, and unpins it.
      statsCid: await writer.file(JSON.stringify({ ...(await stats.counts(tables, now)), communityPublicKey: board })),
    });
    const room = RECORD_BYTES - RECORD_MARGIN_BYTES - Buffer.byteLength(JSON.stringify(fields));
    if (room < 0)
      throw new Error('its record would be larger than the protocol allows. Shorten its description, rules or flairs');
    const threads = listedUnder(tables, null).filter(({ isShown }) => isShown);
    const others = writer.cids.length;
    const posts = await threadLists(writer, threads, pages, { room, now });
    await node.linkPages(null, writer.cids.slice(others));
    const folder = await node.threadsFolder();
    const postUpdates = folder && { postUpdates: { [CENTURY_SECONDS]: folder } };
    const record = signAsIs({ ...fields, ...postUpdates, ...(posts && { posts }) }, seed);
    await giveWay();
    const cid = await writer.file(JSON.stringify(record));
    inTransaction(tables, () => {
      writeNote(tables, 'record', cid);
      writeNote(tables, 'updatedAt', String(updatedAt));
      writeNote(tables, 'postUpdates', folder ?? '');
      writer.commit();
    });
    await node.publishName(cid);
    return { cid, record };
  }
}
