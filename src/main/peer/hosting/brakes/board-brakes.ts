import { brakesSchema, NO_BRAKES, type Brakes } from '#shared/model/brakes';
import { counted } from '#shared/model/counted';
import { LIMITS } from '#shared/model/limits';
import { Emitter } from '#common/async/emitter';
import type { History, HostedBoard } from '../../pkc';
import { changesText, type BoardRequest, type SentComment, type SentEdit, type SentRecord } from '../../wire/request';
import { addressOfPublicKey } from '../../wire/signature';
import { parseObject } from '../../wire/well-formed';
import { whyHidden } from '../../wire/why-hidden';
import { Blocklists, filesOf } from './blocklists';
import type { FileChecks } from './file-checks';
import { HourlyRate } from './hourly-rate';
import { RecentTexts } from './recent-texts';

interface Counter {
  rate: HourlyRate;
  limit: number;
  what: string;
}

const posterOf = ({ signature }: SentRecord): string => addressOfPublicKey(signature.publicKey);

/** Applies a running board's brakes on spam to its posts. The rates start afresh when the board does. */
export class BoardBrakes {
  /** Fires when a brake has held or refused a post. */
  readonly stops = new Emitter<'held' | 'refused'>();
  readonly #board: HostedBoard;
  readonly #files: FileChecks;
  readonly #rates = { newcomers: new HourlyRate(), threads: new HourlyRate(), regularsThreads: new HourlyRate() };
  readonly #texts = new RecentTexts();
  readonly #histories = new WeakMap<SentComment, History>();
  readonly #unchecked = new WeakSet<SentComment>();
  #loaded: { brakes: Brakes; lists: Blocklists } | undefined;

  constructor(board: HostedBoard, files: FileChecks) {
    this.#board = board;
    this.#files = files;
  }

  get settings(): Brakes {
    return this.#load().brakes;
  }

  set(brakes: Brakes): void {
    this.#board.records.storeBrakes(JSON.stringify(brakes));
    this.#loaded = undefined;
  }

  /** Called before the challenge, and again just before storing, since a poster can hold many requests open. */
  findFault({ comment, commentEdit }: BoardRequest): string | undefined {
    const written = comment ?? commentEdit;
    if (!written || this.#isStaff(written)) return undefined;
    if (comment) this.#histories.delete(comment);
    const fault =
      this.#load().lists.findFault(written) ??
      (commentEdit && changesText(commentEdit) ? this.#findRepeat(commentEdit, commentEdit.commentCid) : undefined) ??
      (comment && (this.#findRepeat(comment) ?? this.#findRush(comment)));
    if (fault) this.stops.emit('refused');
    return fault;
  }

  /** Throws if the post has a blocked file. The user's own blocked files are refused on every board that they host. */
  async checkFiles(comment: SentComment): Promise<void> {
    if (this.#isStaff(comment)) return;
    const { files } = this.settings;
    const checks = await Promise.all(filesOf(comment).map((url) => this.#files.check(url, files.length > 0)));
    if (files.length > 0 && checks.some(({ hash }) => hash === undefined)) this.#unchecked.add(comment);
    if (!checks.some(({ hash = '', isBlocked }) => isBlocked || files.includes(hash))) return;
    this.stops.emit('refused');
    throw new Error('This board has blocked that file. Remove it, or attach another.');
  }

  /** Why the post has to wait for staff, if it does. */
  findHold(comment: SentComment): string | undefined {
    if (this.#isStaff(comment)) return undefined;
    const { overRate, holdNewcomers, protectThreads } = this.settings;
    this.#histories.delete(comment);
    const exceeded = overRate === 'hold' ? this.#exceeded(comment) : undefined;
    if (exceeded) {
      this.stops.emit('held');
      return `Past the rate of ${exceeded.what} an hour.`;
    }
    if (holdNewcomers && !this.#history(comment).hasPosted) return 'A new poster’s first post.';
    const harm = protectThreads ? this.#findHarm(comment) : undefined;
    const doubt =
      harm ?? (this.#unchecked.has(comment) ? 'Its file could not be checked against the blocklist.' : undefined);
    return doubt !== undefined && !this.#history(comment).isRegular ? doubt : undefined;
  }

  /** Only what reaches the board counts towards a rate, or a flood would keep it used up for as long as it lasted. */
  onStored({ comment, commentEdit: edit }: BoardRequest, id: string | undefined, isHeld: boolean): void {
    if (edit && changesText(edit) && this.settings.repeatMinutes !== undefined && !this.#isStaff(edit))
      this.#texts.add(edit, edit.commentCid);
    if (!comment || id === undefined || this.#isStaff(comment)) return;
    if (this.settings.repeatMinutes !== undefined) this.#texts.add(comment, id);
    if (!isHeld) for (const { rate } of this.#countersOf(comment)) rate.add();
  }

  #load(): { brakes: Brakes; lists: Blocklists } {
    if (this.#loaded) return this.#loaded;
    const brakes = brakesSchema.safeParse(parseObject(this.#board.records.brakes ?? '')).data ?? NO_BRAKES;
    return (this.#loaded = { brakes, lists: new Blocklists(brakes) });
  }

  #isStaff(written: SentRecord): boolean {
    return this.#board.fields.roles?.[posterOf(written)] !== undefined;
  }

  /** As it was before the post was stored. */
  #history(comment: SentComment): History {
    const history = this.#histories.get(comment) ?? this.#board.records.history(posterOf(comment));
    this.#histories.set(comment, history);
    return history;
  }

  #countersOf(comment: SentComment): Counter[] {
    const { threadsPerHour: threads, newcomerPostsPerHour: posts } = this.settings;
    if (threads === undefined && posts === undefined) return [];
    const { isRegular, hasPosted, postsInLastHour } = this.#history(comment);
    const counters: Counter[] = [];
    if (threads !== undefined && comment.parentCid === undefined) {
      const rate = isRegular ? this.#rates.regularsThreads : this.#rates.threads;
      counters.push({ rate, limit: threads, what: counted(threads, 'new thread') });
    }
    if (posts !== undefined && !isRegular && (!hasPosted || postsInLastHour >= LIMITS.freePostsPerHour))
      counters.push({ rate: this.#rates.newcomers, limit: posts, what: `${counted(posts, 'post')} by new posters` });
    return counters;
  }

  /** The rate that the post is past, or the one that takes longest to recover. */
  #exceeded(comment: SentComment): { what: string; minutes: number } | undefined {
    return this.#countersOf(comment)
      .map(({ rate, limit, what }) => ({ what, minutes: rate.waitMinutes(limit) }))
      .sort((a, b) => b.minutes - a.minutes)
      .find(({ minutes }) => minutes > 0);
  }

  #findRush(comment: SentComment): string | undefined {
    const exceeded = this.#exceeded(comment);
    if (!exceeded || this.settings.overRate === 'hold') return undefined;
    return `This board takes ${exceeded.what} an hour, and has had that many. Try again in ${counted(exceeded.minutes, 'minute')}.`;
  }

  /** `edited` is the post that an edit is for, whose own text it may repeat. */
  #findRepeat(written: SentComment | SentEdit, edited?: string): string | undefined {
    const { repeatMinutes } = this.settings;
    const id = repeatMinutes && this.#texts.find(written, repeatMinutes);
    if (!id || id === edited) return undefined;
    const { records } = this.#board;
    // An author who has deleted a post may send it again, but not one whose post staff have purged.
    const earlier = records.post(id);
    if (earlier ? earlier.state === 'deleted' : records.purgedPost(id)?.poster === undefined) return undefined;
    return `This board has had the same text within the last ${counted(repeatMinutes, 'minute')}. Write something else.`;
  }

  #findHarm({ postCid, parentCid }: SentComment): string | undefined {
    const { room = {}, records, database } = this.#board;
    if (parentCid === undefined)
      return room.threads !== undefined && records.countLiveThreads() >= room.threads
        ? 'A new poster’s thread that would push another off the board.'
        : undefined;
    const thread = room.replies === undefined ? undefined : database.thread(postCid ?? '');
    if (!thread || thread.op.pinned || room.replies === undefined) return undefined;
    const shown = thread.replies.filter((reply) => whyHidden(reply) === undefined).length;
    if (shown + 1 >= room.replies) return 'A new poster’s reply that would send its thread to the archive.';
    // Otherwise strangers could fill a thread to the brim, and leave its archiving to the next regular.
    const share = room.replies / 2;
    return shown >= share && this.#countNewcomersIn(thread.op.id) >= share
      ? 'A new poster’s reply in a thread that new posters have filled halfway to its bump limit.'
      : undefined;
  }

  #countNewcomersIn(thread: string): number {
    const { records, fields } = this.#board;
    const replies = [...records.posts({ under: thread })].filter(({ id, isShown }) => isShown && id !== thread);
    return [...Map.groupBy(replies, ({ poster }) => poster)]
      .filter(([poster]) => !fields.roles?.[poster] && !records.history(poster).isRegular)
      .reduce((sum, [, posts]) => sum + posts.length, 0);
  }
}
