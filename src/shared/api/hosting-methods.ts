import { z } from 'zod';
import { boardSettingsSchema, type BoardSettings } from '../model/board-settings';
import { brakesSchema, type Brakes } from '../model/brakes';
import type { Post } from '../model/post';
import { boardRefSchema } from '../model/refs';
import type { SetAside } from '../model/set-aside';

export const HOSTING_PARAMS = {
  'hosting.settings': boardRefSchema,
  'hosting.edit': boardRefSchema.extend({ settings: boardSettingsSchema }),
  'hosting.brakes': boardRefSchema,
  'hosting.setBrakes': boardRefSchema.extend({ brakes: brakesSchema }),
  'hosting.setRunning': boardRefSchema.extend({ running: z.boolean() }),
  'hosting.setAside': boardRefSchema,
  'hosting.purgeSetAside': boardRefSchema.extend({ ids: z.array(z.string().max(200)) }),
  'hosting.offerBackup': boardRefSchema.extend({ name: z.string().min(1).max(300) }),
  'hosting.delete': boardRefSchema,
  'board.queue': boardRefSchema,
} as const;

export interface HostingResults {
  /** For a board that is hosted here and running. */
  'hosting.settings': BoardSettings;
  /** Returns once the change is published. Whatever these settings do not cover stays as it is. */
  'hosting.edit': null;
  'hosting.brakes': Brakes;
  /** Takes effect at once, and returns the brakes as they are stored. They are never published. */
  'hosting.setBrakes': Brakes;
  /** Starts or stops the board. The choice is remembered across restarts. */
  'hosting.setRunning': null;
  /** What a running board has stored and cannot publish, oldest first. */
  'hosting.setAside': SetAside[];
  'hosting.purgeSetAside': null;
  /** Where the browser can download the backup, once. It holds the key, so the page's own code never reads it. */
  'hosting.offerBackup': { href: string };
  /**
   * Drops the board, its files and its manager's folder. Its database, with the key, moves to
   * `pkc/communities/deleted`.
   */
  'hosting.delete': null;
  /** The posts that wait for a moderator, on any board. They change with `BoardDetails.queueRevision`. */
  'board.queue': { post: Post; isReply: boolean; threadTitle?: string; reason?: string }[];
}
