import { createHmac } from 'node:crypto';
import { nowInSeconds } from '#common/async/deadlines';
import { banOn, listBans, scanModerations } from './database/moderations';
import { readNote, writeNote } from './database/notes';
import { countLiveThreads, findPost, scanPosts, wordsOf, type Words } from './database/post-scan';
import { marksOf } from './database/post-state';
import { findPurged, firstPostOf, historyOf } from './database/posters';
import * as staff from './database/staff-tables';
import { publishedPost } from './database/stored-records';
import { readTakedowns, type Takedowns } from './database/takedowns';
import { internalsOf, type BoardTables } from './internals';
import type { SentComment } from '../wire/request';
import type { History, PostScope, PurgedPost, ScannedPost, StoredBan, StoredModeration } from './stored-types';
import type { LocalCommunity } from './types';

/** What a running board's database holds for its staff and its brakes, and never publishes. */
export class StaffRecords {
  readonly #community: LocalCommunity;

  constructor(community: LocalCommunity) {
    this.#community = community;
  }

  get #tables(): BoardTables {
    return internalsOf(this.#community)._dbHandler;
  }

  /** The brakes as JSON, if the owner has ever set them. */
  get brakes(): string | undefined {
    return readNote(this.#tables, 'brakes');
  }

  storeBrakes(json: string): void {
    writeNote(this.#tables, 'brakes', json);
  }

  posts(scope: PostScope, from?: number): Iterable<ScannedPost> {
    return scanPosts(this.#tables, scope, from);
  }

  post(idOrNumber: string | number): ScannedPost | undefined {
    return findPost(this.#tables, idOrNumber);
  }

  purgedPost(idOrNumber: string | number): PurgedPost | undefined {
    return findPurged(this.#tables, idOrNumber);
  }

  words(id: string): Words | undefined {
    return wordsOf(this.#tables, id);
  }

  /** The signed post, as a page would hold it. */
  comment(id: string): SentComment | undefined {
    return publishedPost(this.#tables, id);
  }

  /** Why the post is queued, or else the reason of the moderation that is in force. */
  reason({ id, state }: ScannedPost): string | undefined {
    return state === 'queued' ? staff.holdOf(this.#tables, id) : marksOf(this.#tables, id).reason;
  }

  countLiveThreads(): number {
    return countLiveThreads(this.#tables);
  }

  countWaiting(): staff.Waiting {
    return staff.countWaiting(this.#tables);
  }

  history(poster: string): History {
    return historyOf(this.#tables, poster, nowInSeconds());
  }

  firstPost(poster: string): Pick<ScannedPost, 'position' | 'takenAt'> | undefined {
    return firstPostOf(this.#tables, poster);
  }

  /** Stands for a poster before staff, who are never told the key. Only the board can work it out. */
  idOfPoster(poster: string): string {
    return createHmac('sha256', this.#community.signer.privateKey)
      .update(`poster ${poster}`)
      .digest('hex')
      .slice(0, 10);
  }

  moderations(before?: number): Iterable<StoredModeration> {
    return scanModerations(this.#tables, before);
  }

  ban(poster: string): StoredBan | undefined {
    return banOn(this.#tables, poster, nowInSeconds());
  }

  bans(most: number, before?: number): StoredBan[] {
    return listBans(this.#tables, nowInSeconds(), most, before);
  }

  reports(id: string): staff.Report[] {
    return staff.reportsOn(this.#tables, id);
  }

  addReport(id: string, reporter: string, reason: string): void {
    staff.addReport(this.#tables, id, this.idOfPoster(reporter), { reason, at: nowInSeconds() });
  }

  dropReports(id: string): void {
    staff.dropReports(this.#tables, id);
  }

  nicknames(): Record<string, string> {
    return staff.nicknames(this.#tables);
  }

  setNickname(address: string, nickname: string): void {
    staff.setNickname(this.#tables, address, nickname);
  }

  isManager(address: string): boolean {
    return staff.isManager(this.#tables, address);
  }

  noteManager(address: string): void {
    staff.noteManager(this.#tables, address);
  }

  takedowns(): Takedowns {
    return readTakedowns(this.#tables);
  }
}
