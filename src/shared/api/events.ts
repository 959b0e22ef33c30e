import type { Dump } from '../model/dump';
import type { Problem } from '../model/errors';
import type { ManagerLogLine } from '../model/manager';
import type { NodeStatus, Settings } from '../model/node';
import type { OutboxEntry } from '../model/outbox';
import type { Post } from '../model/post';
import type { PosterName } from '../model/poster-name';
import type { Progress } from '../model/progress';
import type { BoardRef, ThreadRef } from '../model/refs';
import type { Thread } from '../model/thread';

/** What the core pushes. `board` and `thread` events go only to connections that follow them. */
export type ApiEvent =
  | { type: 'node'; status: NodeStatus }
  | { type: 'settings'; settings: Settings }
  /** `boards.list` has changed: a title, a board's reachability, a hosting state, or which boards there are. */
  | { type: 'boards' }
  /** `board.get` has changed. Sent to followers of the board and of its threads. */
  | { type: 'board'; ref: BoardRef }
  /** `changed` holds new and altered posts; `removed` the ids of purged ones. */
  | { type: 'thread'; ref: ThreadRef; thread: Thread; changed: Post[]; removed: string[] }
  /** The thread could not be read although its board answers. A later `thread` event supersedes this. */
  | { type: 'thread-problem'; ref: ThreadRef; problem: Problem }
  /** `manager.get` and `manager.list` may have changed. */
  | { type: 'manager'; board: string }
  /** Sent only to the connection that runs this config folder. */
  | { type: 'manager-log'; folder: string; line: ManagerLogLine }
  /** What any `archive` call returns may have changed. */
  | { type: 'archive' }
  /** `watch.list` and the `news` calls may have changed, and `watch.takeNotices` may have something. */
  | { type: 'watch' }
  /** The filters have changed, and with them any post's `verdict`. */
  | { type: 'filters' }
  /** A regular expression took too long, and has been switched off. */
  | { type: 'filter-fault'; message: string }
  /** A file that is taking a while to arrive, by attachment id. `progress` is absent once the transfer has ended. */
  | { type: 'file-progress'; id: string; progress?: Progress }
  | { type: 'mod-progress'; job: string; done: number; total: number }
  /** A hosted board's brakes have stopped posts, or it has new reports. Sent at most every ten minutes for each. */
  | { type: 'owner-notice'; ref: BoardRef; title: string; message: string }
  /** A dump has changed. With no `posts` it has ended: while `running` it is done, and otherwise it was given up. */
  | { type: 'dump'; dump: Dump }
  | { type: 'name'; name: PosterName }
  | { type: 'outbox'; entry: OutboxEntry }
  | { type: 'outbox-dropped'; key: string };
