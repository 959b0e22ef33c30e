import { parseFileLink } from '#shared/links/file-link';
import { tokenizePost } from '#shared/markup/dialects';
import { quotedNumbers } from '#shared/markup/quoted-numbers';
import type { BoardDetails } from '#shared/model/board';
import type { Draft } from '#shared/model/draft';
import { LIMITS } from '#shared/model/limits';
import type { OutboxAction, OutboxEntry } from '#shared/model/outbox';
import type { Target } from '#shared/model/refs';
import { findBrokenText } from '#shared/posting/broken-text';
import { draftBytes, findDraftFault, findSizeFault, MAX_DRAFT_BYTES } from '#shared/posting/check-draft';
import { parseOptions, withMarkers } from '#shared/posting/options';
import { filterWords } from '#shared/posting/word-filters';
import { nowInSeconds, orAbort } from '#common/async/deadlines';
import { signName, splitName } from '#common/fivechan/tripcode';
import type { PostSubmission, Submission } from '#common/submission';
import { isSamePost, type Sender } from '../sites/sender';
import type { Site } from '../sites/site';
import type { Store } from '../store/store';
import { placeAttachment, type AttachmentParts } from './attachment';
import { checkRules, checkThread, checkWellFormed, refuse } from './checks';
import { wordEdit } from './edits';
import { wantsAlias } from './poster';

/** What one id in the list of quoted posts adds to a post's size. */
const QUOTE_BYTES = 50;

export interface SubmissionParts extends AttachmentParts {
  site: Site;
}

/** Turns an entry into exactly what will be signed, and shares its file. Throws if the board would refuse the entry. */
export async function prepareSubmission(
  parts: SubmissionParts,
  sender: Sender,
  entry: OutboxEntry,
): Promise<Submission> {
  const { store, site, signal } = parts;
  const { target, action } = entry;
  checkWellFormed(target, action);
  checkRules(store, target, action);
  await orAbort(checkThread(store, site, entry), signal);
  if (action.kind === 'edit') {
    const { edit, fault } = wordEdit(store, target, action);
    refuse(fault);
    return { ...edit, timestamp: unusedTimestamp(entry, timestampFor(store, entry)) };
  }
  if (action.kind !== 'post')
    return {
      ...keepingRemovalReason(store, target, action),
      timestamp: unusedTimestamp(entry, timestampFor(store, entry)),
    };

  const { draft } = action;
  const details = store.boards.get(target)?.details;
  const { room, ...wording } = wordingOf(draft, target, details);
  const file = draft.file ? await placeAttachment(parts, sender, draft.file) : linkOf(draft);
  const submission: PostSubmission = {
    ...wording,
    kind: 'post',
    // The timestamp is taken after the upload, which may outlast the five minutes that a board allows.
    timestamp: unusedTimestamp(entry, timestampFor(store, entry)),
    thread: target.thread,
    file,
    spoiler: draft.spoiler,
    ...(wantsAlias(store, entry) && { alias: true }),
    quotes: quotedPosts(store, target, wording.text).slice(0, Math.floor(room / QUOTE_BYTES)),
  };
  // The same words in the same second would have the same signature, and the board would take them for a retry.
  const taken = (): boolean =>
    store.threads.writtenAt(target, target.thread, submission.timestamp).some((post) => isSamePost(submission, post));
  while (taken()) submission.timestamp++;
  const tripped = {
    ...submission,
    board: store.boards.get(target)?.details?.delegation?.anchor ?? target.board,
    parent: target.thread,
    link: file?.url,
  };
  const passes = (name: string): boolean => filterWords(details?.wordFilters ?? [], 'name', name) === name;
  const { passwords } = splitName(draft.name);
  return { ...submission, name: (await signName(wording.name, passwords, tripped, passes)) || undefined };
}

/** Other hosts than Fiveleaf publish a post's latest reason, so a ban's would read as the reason for its removal. */
function keepingRemovalReason<Action extends OutboxAction>(store: Store, target: Target, action: Action): Action {
  const isBan = action.kind === 'moderate' && (action.moderation === 'ban' || action.moderation === 'unban');
  if (!isBan || store.boards.get(target)?.details?.hostCalls) return action;
  const reason = store.threads.byId(target, action.postId)?.post.removal?.reason;
  return reason === undefined ? action : { ...action, reason };
}

/** The current time, but not before the post that the entry refers to, or the board would refuse the entry. */
function timestampFor(store: Store, { target, action }: OutboxEntry): number {
  const about = action.kind === 'post' ? target.thread : action.postId;
  return Math.max(nowInSeconds(), (about && store.threads.byId(target, about)?.post.timestamp) || 0);
}

interface Wording extends Pick<PostSubmission, 'subject' | 'text' | 'flair'> {
  name: string;
  /** The bytes that are left under the size limit. */
  room: number;
}

/** Applies the draft's options and the board's word filters, and throws if the board would refuse the result. */
function wordingOf(draft: Draft, { thread }: Target, details: BoardDetails | undefined): Wording {
  const filters = details?.wordFilters ?? [];
  const marked = withMarkers(draft.text.replace(/\r\n?/g, '\n').trimEnd(), parseOptions(draft.options));
  const text = filterWords(filters, 'text', marked);
  const name = filterWords(filters, 'name', splitName(draft.name).name);
  const subject = filterWords(filters, 'subject', draft.subject.trim());
  const flair = details?.flairs?.find((each) => each.text === draft.flair);

  // Only Fiveleaf's form limits the length of a name or a subject, so a word filter may take either past its limit.
  const judged = { ...draft, name: '', subject: subject.slice(0, LIMITS.subjectCharacters).toWellFormed(), text };
  const fault =
    findBrokenText({ name, subject }) ??
    findDraftFault(judged, thread !== undefined, details?.posting?.[thread ? 'reply' : 'thread']);
  refuse(fault && `With the options and the board’s word filters applied: ${fault}`);
  const tripMark = draft.name.includes('#') ? '#' : '';
  const bytes =
    draftBytes({ ...draft, name: name + tripMark, subject, text }) +
    Buffer.byteLength((details?.name ?? '') + (flair ? JSON.stringify(flair) : ''));
  refuse(findSizeFault(bytes));
  return { name, subject: subject || undefined, text, flair, room: MAX_DRAFT_BYTES - bytes };
}

const lastTimestamps = new Map<string, number>();

/**
 * Picks a timestamp that this action has not used on its target, so that its signature is new. "Pin, unpin, pin" within
 * one second needs that. So does a post resent after its challenge was cancelled, or the board would go on waiting for
 * the answer to the old challenge.
 */
function unusedTimestamp({ target, action }: OutboxEntry, wanted: number): number {
  for (const [key, used] of lastTimestamps) if (used < nowInSeconds()) lastTimestamps.delete(key);
  const key = JSON.stringify([target.board, target.thread, action]);
  const timestamp = Math.max(wanted, (lastTimestamps.get(key) ?? 0) + 1);
  lastTimestamps.set(key, timestamp);
  return timestamp;
}

/** A board refuses a whole reply that lists a post from another thread, so those quotes stay plain text. */
function quotedPosts(store: Store, target: Target, text: string): string[] {
  return quotedNumbers(tokenizePost({ text })).flatMap((number) => {
    const found = store.threads.byNumber(target, number);
    return found && found.thread.thread === target.thread ? [found.post.id] : [];
  });
}

function linkOf(draft: Draft): PostSubmission['file'] {
  const url = draft.link.trim();
  const link = parseFileLink(url);
  return link && { url, kind: link.kind };
}
