import type { LifecycleRule, Overrides } from './lifecycle';

// What the board manager reports. Times are Unix seconds.

export interface PostLabel {
  postId: string;
  number?: number;
  /** A thread's subject or the start of its text, with spoilers covered. Empty for a deleted post. */
  title: string;
}

export interface ManagerAction extends PostLabel {
  /** `unarchive` brings back a thread that its rule archived because of posts that have since been taken down. */
  kind: 'archive' | 'unarchive' | 'purge';
  rule: LifecycleRule;
  /** In a preview of a purge: how many threads and replies it erases. */
  erases?: { threads: number; replies: number };
  /** The reason that is published with the moderation. */
  reason: string;
}

/** An action that the board accepted or, with `failure`, one that it did not; or else a `notice`. */
export type JournalEntry = { at: number } & ({ action: ManagerAction; failure?: string } | { notice: string });

export interface ManagedBoard {
  board: string;
  /** A board that has `failed` is tried again by itself, and `problem` says why. */
  state: 'starting' | 'running' | 'failed';
  problem?: string;
  /** True if the board is hosted here, and false if it is reached through a PKC RPC node. */
  hostedHere: boolean;
  /** When the board last published, or else when its manager started. */
  updatedAt: number;
}

export interface BoardOverview {
  /** The board refuses to archive, so threads beyond its capacity are purged. */
  noArchive?: true;
  /** Threads that take a slot: not archived and not pinned. */
  live: number;
  pinned: number;
  /** The few threads that have gone longest without a bump, starting with the next to be archived. */
  nextToFall: PostLabel[];
  /** Purge timers, soonest first. They count down even while the retention rule is off. */
  countdowns: (PostLabel & { purgeAt: number })[];
  /** The address of the key that the manager moderates with. */
  moderator: string;
}

export interface ManagerView {
  defaults: Overrides;
  /** Absent if the board is not under the manager, or its config is broken. */
  overrides?: Overrides;
  /** What is wrong with the board's config or the global one, with the file and the field. */
  configProblem?: string;
  status?: ManagedBoard;
  glance?: BoardOverview;
  /** The last 200 entries, newest first. */
  journal: JournalEntry[];
}

/** The actions that one board's manager would take right now. `problem` means that the board could not be read. */
export interface ManagerPreview {
  board: string;
  actions: ManagerAction[];
  /** How many threads have reached the bump limit and stay, to sink. */
  sinking?: number;
  problem?: string;
}

export interface ManagerLogLine {
  level: 'info' | 'error';
  text: string;
}
