import { LRUCache } from 'lru-cache';
import { counted } from '#shared/model/counted';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { noSuchPost } from '#shared/model/moderation';
import type { HostedBoard } from '../../pkc';
import { HourlyRate } from '../brakes/hourly-rate';

/** Takes readers' reports for a board's staff. Keys are free, so all but regulars also share one rate. */
export class Reports {
  readonly #board: HostedBoard;
  readonly #ofKeys = new LRUCache<string, HourlyRate>({ max: LIMITS.openReports });
  readonly #ofStrangers = new HourlyRate();

  constructor(board: HostedBoard) {
    this.#board = board;
  }

  take(reporter: string, postId: string, reason: string): void {
    const { records, fields } = this.#board;
    if (!records.post(postId)?.isShown) throw new FiveleafError('not-found', noSuchPost(postId));
    const own = this.#ofKeys.get(reporter) ?? new HourlyRate();
    const shared = fields.roles?.[reporter] || records.history(reporter).isRegular ? undefined : this.#ofStrangers;
    const minutes = Math.max(
      own.waitMinutes(LIMITS.reportsPerHour),
      shared?.waitMinutes(LIMITS.strangersReportsPerHour) ?? 0,
    );
    if (minutes > 0)
      throw new FiveleafError(
        'refused',
        `This board takes no more reports for now. Try again in ${counted(minutes, 'minute')}.`,
      );
    // Strangers may fill only half of the list, so that regulars can always report.
    if (records.countWaiting().reports >= LIMITS.openReports / (shared ? 2 : 1))
      throw new FiveleafError(
        'refused',
        'This board has more reports than its staff have dealt with. Try again later.',
      );
    records.addReport(postId, reporter, reason.toWellFormed());
    this.#ofKeys.set(reporter, own);
    own.add();
    shared?.add();
  }
}
