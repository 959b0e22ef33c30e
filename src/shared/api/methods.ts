import { z } from 'zod';
import { newBoardSchema, type Board, type BoardView } from '../model/board';
import { apiSettingsSchema, type ApiStatus } from '../model/chan-api';
import { draftSchema, type Draft } from '../model/draft';
import { banDaysSchema, reasonSchema } from '../model/moderation';
import { savingSettingsSchema, type NodeStatus, type Settings } from '../model/node';
import { MODERATIONS, type OutboxEntry } from '../model/outbox';
import type { Post, StoredMedia } from '../model/post';
import { boardRefSchema, targetSchema, threadRefSchema, type BoardRef, type ThreadRef } from '../model/refs';
import type { ThreadView } from '../model/thread';
import { FORM_PARAMS, type FormResults } from './form-methods';
import { LIBRARY_PARAMS, type LibraryResults } from './library-methods';
import { HOSTING_PARAMS, type HostingResults } from './hosting-methods';
import { MANAGER_PARAMS, type ManagerResults } from './manager-methods';
import { MODERATION_PARAMS, type ModerationResults } from './moderation-methods';
import { NETWORK_PARAMS, type NetworkResults } from './network-methods';
import { READER_PARAMS, type ReaderResults } from './reader-methods';
import { ARCHIVE_SITE_PARAMS, type ArchiveSiteResults } from './archive-site-methods';
import { SITE_PARAMS, type SiteResults } from './site-methods';

const nothing = z.object({});
const key = z.string().min(1).max(200);
const postNumber = boardRefSchema.extend({ number: z.number().int().nonnegative() });
const peerAddress = z.object({ address: z.string().max(1000) });

/** What each call takes. The core checks every call against this. */
/** `inBackground` is for a tab behind another, whose reads can wait. */
const followSchema = targetSchema.extend({ inBackground: z.boolean().optional() });

export const PARAMS = {
  ...MANAGER_PARAMS,
  ...FORM_PARAMS,
  ...HOSTING_PARAMS,
  ...MODERATION_PARAMS,
  ...LIBRARY_PARAMS,
  ...NETWORK_PARAMS,
  ...READER_PARAMS,
  ...SITE_PARAMS,
  ...ARCHIVE_SITE_PARAMS,
  'node.status': nothing,
  'node.start': nothing,
  'node.check': nothing,
  'node.hold': z.object({ resident: z.boolean() }),
  'node.release': nothing,
  'node.apiStatus': nothing,
  'settings.get': nothing,
  'settings.setLinkGateway': z.object({ host: z.string().max(300) }),
  'settings.setSaving': savingSettingsSchema.partial(),
  'settings.setApi': apiSettingsSchema.partial(),
  'peers.add': peerAddress,
  'peers.remove': peerAddress,
  'boards.list': nothing,
  'board.create': newBoardSchema,
  'board.createSample': nothing,
  'board.setKeepFiles': boardRefSchema.extend({ keepFiles: z.boolean() }),
  'board.forget': boardRefSchema,
  'board.describe': boardRefSchema,
  'board.get': boardRefSchema,
  'board.refresh': boardRefSchema,
  'board.archive': boardRefSchema,
  'thread.get': threadRefSchema,
  'thread.refresh': threadRefSchema,
  'post.get': boardRefSchema.extend({ postId: key }),
  'post.find': postNumber,
  'post.seek': postNumber.extend({ thread: key.optional() }),
  'view.follow': followSchema,
  'view.unfollow': followSchema,
  'draft.get': targetSchema,
  'draft.save': z.object({ target: targetSchema, draft: draftSchema }),
  'outbox.list': nothing,
  'outbox.edit': boardRefSchema.extend({ postId: key, text: draftSchema.shape.text }),
  'outbox.canEdit': boardRefSchema.extend({ postId: key }),
  'outbox.post': z.object({ target: targetSchema, draft: draftSchema, fromForm: z.boolean().optional() }),
  'outbox.setAside': z.object({ target: targetSchema, draft: draftSchema }),
  'outbox.delete': boardRefSchema.extend({ postId: key }),
  'outbox.moderate': boardRefSchema.extend({
    postId: key,
    moderation: z.enum(MODERATIONS),
    reason: reasonSchema.optional(),
    /** How long a `ban` lasts. */
    days: banDaysSchema.optional(),
  }),
  'outbox.answer': z.object({ key, answers: z.array(z.string().max(10_000)).max(20) }),
  'outbox.retry': z.object({ key }),
  'outbox.cancel': z.object({ key }),
  'media.whenTaken': boardRefSchema.extend({ postId: key }),
  'media.load': z.object({ id: key, whole: z.boolean().optional() }),
  'media.paths': z.object({ ids: z.array(key) }),
  'player.rareCodec': z.object({ id: key }),
} as const;

/** What each call returns. */
export interface Results
  extends
    ManagerResults,
    HostingResults,
    ModerationResults,
    FormResults,
    LibraryResults,
    NetworkResults,
    ReaderResults,
    SiteResults,
    ArchiveSiteResults {
  /** Does not start the peer. */
  'node.status': NodeStatus;
  /** Starts the peer, and returns once each hosted board runs or has failed. */
  'node.start': NodeStatus;
  /** Like `node.start`, but also waits a few seconds for each board's `reachability`. */
  'node.check': NodeStatus;
  /** Keeps a core that was started on demand alive while this connection lasts. `resident` also starts its boards. */
  'node.hold': null;
  /** Ends the hold. If the core is `stopping`, it closes the connection when it has stopped. */
  'node.release': { stopping: boolean };
  /** The status of the server for saved threads, once the latest settings have taken effect. */
  'node.apiStatus': ApiStatus;
  'settings.get': Settings;
  'settings.setLinkGateway': Settings;
  'settings.setSaving': Settings;
  'settings.setApi': Settings;
  'peers.add': Settings;
  'peers.remove': Settings;
  /** Hosted boards, and those that were read and not forgotten since, in the order they were first seen. */
  'boards.list': Board[];
  /** Returns once the board has published its first record. */
  'board.create': BoardRef;
  /** Returns once the first thread is up; the others arrive as pushed changes. */
  'board.createSample': BoardRef;
  'board.setKeepFiles': null;
  /** Takes a board that is not hosted here off the list. */
  'board.forget': null;
  /** `board.get` without the threads. */
  'board.describe': Board;
  /** Returns the stored board at once, without using the network. */
  'board.get': BoardView;
  /** Returns once what is stored is fresh, or fails with the cause. */
  'board.refresh': null;
  /** Asks a web site for the ids of a board's archived threads, newest first. On 5chan they are all in `board.get`. */
  'board.archive': string[];
  'thread.get': ThreadView;
  /** As `board.refresh`. Fails with `not-found` if the board is live and there is no such thread, stored or listed. */
  'thread.refresh': null;
  'post.get': Post | null;
  /** Looks a post number up among the board's stored posts. */
  'post.find': { thread: ThreadRef; post: Post } | null;
  /** As `post.find`, but reads the board until it has found the post. `thread` says where to look on a web site. */
  'post.seek': Results['post.find'];
  /** Keeps the target up to date and pushes its changes, until a matching `view.unfollow` or the connection's end. */
  'view.follow': null;
  'view.unfollow': null;
  'draft.get': Draft;
  'draft.save': null;
  /** Every entry that is not yet `accepted`, oldest first. */
  'outbox.list': OutboxEntry[];
  /**
   * Checks the draft against the board's rules and starts sending it; `outbox` events tell the rest. The same draft
   * to the same target continues its unfinished entry, so it cannot be posted twice. When the board takes the post,
   * the core empties the stored draft if that is still the same, keeping the name. `fromForm` says that the caller
   * has emptied its draft, so the entry stays until it is posted or dismissed, and keeps the current identity.
   */
  'outbox.post': OutboxEntry;
  'outbox.edit': OutboxEntry;
  /** Whether the board would take an edit of this post of the user's, as far as what is stored tells. */
  'outbox.canEdit': boolean;
  /** Keeps a draft as an unsent entry, to make room in the form. */
  'outbox.setAside': null;
  'outbox.delete': OutboxEntry;
  'outbox.moderate': OutboxEntry;
  'outbox.answer': null;
  /** Sends an entry again, unless the board turns out to have it. */
  'outbox.retry': OutboxEntry;
  /**
   * Cancels an entry and drops it. An entry under way that may have reached the board becomes `unconfirmed` instead,
   * and any other from the form `unsent`.
   */
  'outbox.cancel': null;
  /** Whether another node fetched the file of one's own post within a few seconds. */
  'media.whenTaken': boolean;
  /**
   * Fetches an attachment if it is not stored yet, or fails with the cause. Unless `whole`, a saved thumbnail will do.
   */
  'media.load': StoredMedia;
  /** Where the stored ones among these attachments are on disk, by id. */
  'media.paths': Record<string, { path?: string; thumbnail?: string }>;
  /** The coding of a stored video or sound, if it is one that many computers cannot play. */
  'player.rareCodec': string | null;
}

export type Method = keyof typeof PARAMS;
export type Params<M extends Method> = z.infer<(typeof PARAMS)[M]>;
export type Result<M extends Method> = Results[M];
