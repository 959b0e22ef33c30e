import { hash } from 'node:crypto';
import stringify from 'safe-stable-stringify';
import { PROTOCOL_VERSION } from '../../wire/board-record';
import { bumpRank } from '../../wire/bump';
import { findValueFault } from '../../wire/checks/record-faults';
import { cidOfText } from '../../wire/cid-of-text';
import { bumpRulesIn, type PageSettings } from '../../wire/page-settings';
import { isWhollySigned, signAsIs, withoutBlanks } from '../../wire/signature';
import { whyHidden } from '../../wire/why-hidden';
import { readThread } from '../database/board-database';
import { placeOf, type Place } from '../database/changes';
import { marksOf, standingOf, stateOf, type PostState, type Standing } from '../database/post-state';
import { publishedPost } from '../database/stored-records';
import { listedIn, listedUnder, stockUpdatedAt, storedUpdate, writeUpdate } from '../database/updates-table';
import type { Listed, UpdateRow } from '../database/updates-table';
import type { BoardTables } from '../internals';
import type { IpfsNode } from './ipfs-node';
import { replyLists } from './lists';
import { joinEntry, PageWriter } from './page-writer';

/** How far a reply can move the date of the update above it. A board of 0.1.0 may hold replies of any date. */
const MOST_AHEAD_SECONDS = 600;

/** What one round of publishing works with. */
export interface Round {
  tables: BoardTables;
  node: IpfsNode;
  board: string;
  /** The board's private key. */
  seed: Uint8Array;
  pages: PageSettings;
  now: number;
}

export interface BuiltUpdate {
  cid: string;
  /** The signed update as JSON, if the post has one of its own to publish. */
  text: string | undefined;
  /** Stores the update and its pages. Call it in a transaction. */
  commit(): void;
}

/** A reply that is hidden does not count, but those under it do. */
function countsOf(children: readonly Listed[]): {
  replyCount: number;
  childCount: number;
  lastChildCid?: string;
  lastReplyTimestamp?: number;
} {
  const shown = children.filter(({ isShown }) => isShown);
  const latest = children.reduce(
    (time, each) => Math.max(time, each.lastReplyAt ?? 0, each.isShown * each.timestamp),
    0,
  );
  const last = shown.reduce<Listed | undefined>((a, b) => (a && (a.number ?? 0) > (b.number ?? 0) ? a : b), undefined);
  return {
    replyCount: children.reduce((sum, { replyCount }) => sum + replyCount, shown.length),
    childCount: shown.length,
    lastChildCid: last?.cid,
    lastReplyTimestamp: latest || undefined,
  };
}

function damaged(cid: string): Error {
  return new Error(`what it has stored about the post ${cid} is damaged`);
}

/** Works out posts' updates, and signs those that differ from the last. A post's replies must be committed before it. */
export class UpdateBuilder {
  readonly #round: Round;
  readonly #standings = new Map<string, Standing>();

  constructor(round: Round) {
    this.#round = round;
  }

  async build(place: Place): Promise<BuiltUpdate> {
    const { tables, node, board } = this.#round;
    const { cid } = place;
    const writer = new PageWriter(tables, node, cid);
    const state = stateOf(tables, cid);
    // One post that was written to another board would make readers refuse its whole page.
    const row = state?.board === board ? await this.#rowOf(place, state, writer) : undefined;
    return {
      cid,
      text: row?.isQueued ? undefined : row?.commentUpdate,
      commit() {
        // The post may have been purged while its pages were being stored.
        if (!placeOf(tables, cid)) return;
        writeUpdate(tables, cid, row);
        writer.commit();
      },
    };
  }

  async #rowOf({ cid, parent }: Place, state: PostState, writer: PageWriter): Promise<UpdateRow> {
    const { tables, pages, now } = this.#round;
    const { signer, poster, timestamp, number, postNumber, isQueued, upvotes, downvotes } = state;
    const comment = stringify(publishedPost(tables, cid)) ?? '';
    const marks = marksOf(tables, cid);
    const edit = tables._queryLatestAuthorEdit(cid, signer);
    const children = listedUnder(tables, cid);
    const counts = countsOf(children);
    const thread = parent === null ? readThread(tables, cid) : undefined;
    const [bumpedAt = null, bumpNumber = null] = thread ? bumpRank(thread.op, thread.replies, bumpRulesIn(pages)) : [];
    // pkc-js gives the author's newest post here, and so signs all of an author's updates anew for each post of theirs.
    const author = { community: { ...this.#standingOf(state), lastCommentCid: cid } };
    const isSound = !findValueFault([marks, author]) && (!edit || isWhollySigned(edit));
    if (!isSound || (await cidOfText(comment)) !== cid) throw damaged(cid);

    const descendants = parent === null ? (): Listed[] => listedIn(tables, cid) : undefined;
    const common = { cid, author, protocolVersion: PROTOCOL_VERSION };
    const fields = isQueued
      ? withoutBlanks({ ...common, pendingApproval: true })
      : {
          ...withoutBlanks({
            ...common,
            number,
            postNumber,
            upvoteCount: upvotes,
            downvoteCount: downvotes,
            ...counts,
            placedAt: thread?.op.place?.[0],
            removed: marks.approved === false || undefined,
            flairs: edit?.flairs,
            ...marks,
          }),
          edit,
          replies: await replyLists(writer, { children, descendants }, pages, now),
        };
    // pkc-js looks for a reply only in an update that is dated no earlier, and it rounds a reply's date up.
    const newest = children.reduce((time, child) => Math.max(time, child.timestamp), now);
    const signed = this.#signed(cid, JSON.stringify(fields), !isQueued, Math.min(newest, now + MOST_AHEAD_SECONDS));
    return {
      ...signed,
      cid,
      parent,
      timestamp,
      number,
      poster,
      isQueued,
      isShown: Number(!isQueued && whyHidden({ ...marks, deleted: edit?.deleted === true }) === undefined),
      isRejected: Number(marks.approved === false),
      isPinned: Number(marks.pinned === true),
      upvotes,
      downvotes,
      replyCount: counts.replyCount,
      lastReplyAt: counts.lastReplyTimestamp ?? null,
      bumpedAt,
      bumpNumber,
      bytes: Buffer.byteLength(joinEntry({ comment, commentUpdate: signed.commentUpdate })),
      comment,
    };
  }

  /** The update of a queued post has no date. */
  #signed(
    cid: string,
    said: string,
    isDated: boolean,
    earliest: number,
  ): Pick<UpdateRow, 'digest' | 'updatedAt' | 'commentUpdate'> {
    const { tables, seed } = this.#round;
    const digest = hash('sha256', said, 'base64');
    const [last, stock] = [storedUpdate(tables, cid), stockUpdatedAt(tables, cid)];
    if (last?.digest === digest && stock === undefined) return last;
    const updatedAt = Math.max(earliest, (last?.updatedAt ?? 0) + 1, (stock ?? 0) + 1);
    const update = signAsIs({ ...(JSON.parse(said) as object), ...(isDated && { updatedAt }) }, seed);
    return { digest, updatedAt, commentUpdate: JSON.stringify(update) };
  }

  #standingOf(state: PostState): Standing {
    const standing = this.#standings.get(state.signer) ?? standingOf(this.#round.tables, state);
    this.#standings.set(state.signer, standing);
    return standing;
  }
}
