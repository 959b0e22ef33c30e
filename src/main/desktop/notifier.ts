import { Notification } from 'electron';
import type { ApiEvent } from '#shared/api/events';
import { moderationRoute } from '#shared/links/moderation-route';
import { routeOf } from '#shared/links/route';
import type { ShellRequest } from '#shared/model/commands';
import type { Dump } from '#shared/model/dump';
import { isStuck, type OutboxEntry } from '#shared/model/outbox';
import type { ReplyNotice } from '#shared/model/watching';
import { iconPath } from './icon';
import { asPlainText, noticesToShow } from './notice-text';

const MOST_KEPT = 100;

/** Shows replies, posts that need the user, and what a hosted board tells its owner, as the system's notifications. */
export class Notifier {
  readonly #open: (request?: ShellRequest) => void;
  /**
   * A garbage-collected notification loses its click handler. `close` does not free one: Windows still lists it
   * afterwards.
   */
  readonly #kept: Notification[] = [];

  constructor(open: (request?: ShellRequest) => void) {
    this.#open = open;
  }

  showReplies(notices: readonly ReplyNotice[]): void {
    for (const { title, body, thread, postId } of noticesToShow(notices, process.platform))
      this.#show({ title, body }, { openPost: { thread, postId } });
  }

  showToOwner({ ref, title, message }: Extract<ApiEvent, { type: 'owner-notice' }>): void {
    this.#show(asPlainText({ title, body: message }, process.platform), { openLink: moderationRoute(ref.board) });
  }

  /** For when the window is closed: an open one shows the challenge or the failure itself. */
  showIfHeldUp({ target, status, fromForm }: OutboxEntry): void {
    if (status.state === 'challenge') {
      this.#show({ title: 'A post waits for you', body: 'Click to answer the board’s challenge.' });
    } else if (isStuck(status) && 'reason' in status && !fromForm?.dump) {
      const notice = { title: 'A post has not gone through', body: status.reason ?? '' };
      this.#show(asPlainText(notice, process.platform), { openLink: routeOf(target) });
    }
  }

  /** A dump tries a failed post again by itself, so only its giving up is announced. */
  showIfPaused({ target, state, reason }: Dump): void {
    if (state !== 'paused' || !reason) return;
    const notice = { title: 'Your dump has paused', body: reason };
    this.#show(asPlainText(notice, process.platform), { openLink: routeOf(target) });
  }

  #show(text: { title: string; body: string }, onClick?: ShellRequest): void {
    const notification = new Notification({ ...text, icon: iconPath() });
    notification.on('click', () => this.#open(onClick)).show();
    if (this.#kept.push(notification) > MOST_KEPT) this.#kept.shift()?.close();
  }
}
