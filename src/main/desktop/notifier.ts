import { Notification } from 'electron';
import type { ReplyNotice } from '#shared/model/watching';
import { iconPath } from './icon';
import { noticesToShow } from './notice-text';

const MOST_KEPT = 100;

/** Shows replies as the system's notifications. */
export class Notifier {
  readonly #open: (notice: ReplyNotice) => void;
  /**
   * A garbage-collected notification loses its click handler. `close` does not free one: Windows still lists it
   * afterwards.
   */
  readonly #kept: Notification[] = [];

  constructor(open: (notice: ReplyNotice) => void) {
    this.#open = open;
  }

  show(notices: readonly ReplyNotice[]): void {
    for (const notice of noticesToShow(notices, process.platform)) {
      const notification = new Notification({ title: notice.title, body: notice.body, icon: iconPath() });
      notification.on('click', () => this.#open(notice)).show();
      if (this.#kept.push(notification) > MOST_KEPT) this.#kept.shift()?.close();
    }
  }
}
