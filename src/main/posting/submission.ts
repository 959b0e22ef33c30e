import { parseFileLink } from '#shared/links/file-link';
import { tokenizePost } from '#shared/markup/dialects';
import { quotedNumbers } from '#shared/markup/quoted-numbers';
import type { Draft, Upload } from '#shared/model/draft';
import { FiveleafError } from '#shared/model/errors';
import type { OutboxEntry } from '#shared/model/outbox';
import type { Target } from '#shared/model/refs';
import { draftBytes, findDraftFault, MAX_DRAFT_BYTES } from '#shared/posting/check-draft';
import { parseOptions, withMarkers } from '#shared/posting/options';
import { filterWords } from '#shared/posting/word-filters';
import type { MediaFiles } from '../media/media-files';
import { publicFileName } from '../media/uploads';
import { nowInSeconds } from '../process/deadlines';
import { signName, splitName } from '../sites/fivechan/tripcode';
import { isSamePost, type PostSubmission, type Publisher, type Submission } from '../sites/publisher';
import { mediaIdOf } from '../store/media-index';
import type { Store } from '../store/store';

/** What one id in the list of quoted posts adds to a post's size. */
const QUOTE_BYTES = 50;

export interface SubmissionParts {
  store: Store;
  files: MediaFiles;
}

/** The name under which an entry's attached file is shared. */
export function fileHolderOf(entry: OutboxEntry): string | undefined {
  return entry.action.kind === 'post' && entry.action.draft.file ? `own/${entry.key}` : undefined;
}

/** Throws if what is stored about the board and the thread says that the draft would be refused. */
export function checkPostable(store: Store, target: Target, draft: Draft): void {
  const { thread } = target;
  const details = store.boards.get(target)?.details;
  const fault = findDraftFault(draft, thread !== undefined, details?.posting?.[thread ? 'reply' : 'thread']);
  if (fault) throw new FiveleafError('refused', fault);
  const { sage } = parseOptions(draft.options, details && { ...details, code: store.directory.codeOf(target.board) });
  if (sage && thread === undefined) throw new FiveleafError('refused', 'Only a reply can be a sage.');
  if (draft.flair && details && !details.flairs?.some(({ text }) => text === draft.flair)) {
    throw new FiveleafError('refused', 'This board has no such flag or tag.');
  }
}

/** Turns an entry into exactly what will be signed, sharing its file on the way. */
export async function prepareSubmission(
  parts: SubmissionParts,
  publisher: Publisher,
  entry: OutboxEntry,
): Promise<Submission> {
  const { store } = parts;
  const { target, action } = entry;
  // A board refuses whatever is dated before the post that it is about, and the two clocks may differ a little.
  const about = action.kind === 'post' ? target.thread : action.postId;
  const timestamp = Math.max(nowInSeconds(), (about && store.threads.byId(target, about)?.post.timestamp) || 0);
  if (action.kind !== 'post') return { ...action, timestamp: unusedTimestamp(entry, timestamp) };

  const { draft } = action;
  checkPostable(store, target, draft);
  const holder = fileHolderOf(entry);
  const file = holder && draft.file ? await shareUpload(parts, publisher, holder, draft.file) : linkOf(draft);
  const { wordFilters = [], flairs } = store.boards.get(target)?.details ?? {};
  const text = filterWords(
    wordFilters,
    'text',
    withMarkers(draft.text.replace(/\r\n?/g, '\n').trimEnd(), parseOptions(draft.options)),
  );
  const { name: typedName, passwords } = splitName(draft.name);
  const name = filterWords(wordFilters, 'name', typedName);
  const submission: PostSubmission = {
    kind: 'post',
    timestamp,
    thread: target.thread,
    name,
    subject: filterWords(wordFilters, 'subject', draft.subject.trim()) || undefined,
    flair: flairs?.find((flair) => flair.text === draft.flair),
    text,
    file,
    spoiler: draft.spoiler,
    quotes: quotedPosts(store, target, text).slice(0, Math.floor((MAX_DRAFT_BYTES - draftBytes(draft)) / QUOTE_BYTES)),
  };
  // The same words in the same second would have the same signature, and the board would take them for a retry.
  const taken = (): boolean =>
    store.threads.writtenAt(target, target.thread, submission.timestamp).some((post) => isSamePost(submission, post));
  while (taken()) submission.timestamp++;
  const tripped = { ...submission, board: target.board, parent: target.thread, link: file?.url };
  const passes = (displayName: string): boolean => filterWords(wordFilters, 'name', displayName) === displayName;
  return { ...submission, name: (await signName(name, passwords, tripped, passes)) || undefined };
}

const lastTimestamps = new Map<string, number>();

/** "Pin, unpin, pin" within one second must not repeat a signature either. */
function unusedTimestamp({ action }: OutboxEntry, wanted: number): number {
  for (const [key, used] of lastTimestamps) if (used < nowInSeconds()) lastTimestamps.delete(key);
  const key = JSON.stringify(action);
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

/** Offers an uploaded file to the network, and returns the link that a post carries in its place. */
export async function shareUpload(
  { store, files }: SubmissionParts,
  publisher: Publisher,
  holder: string,
  upload: Upload,
): Promise<PostSubmission['file']> {
  const file = files.find(upload.id);
  if (!file) throw new FiveleafError('not-found', `The file ${upload.name} is no longer stored. Attach it again.`);
  const url = await publisher.shareFile(holder, publicFileName(upload.name, file.extension), files.pathOf(file));
  store.media.add(mediaIdOf(url), file);
  return { url, kind: file.kind, width: file.width, height: file.height };
}
