import type { Params } from '#shared/api/methods';
import { EMPTY_DRAFT, type Draft, type Upload } from '#shared/model/draft';
import type { Dump, DumpPost } from '#shared/model/dump';
import type { Target } from '#shared/model/refs';
import { draftState, replaceDraft } from '../composer/drafts';
import { openComposer, updatePanel } from '../composer/panel';
import { call } from '../connection/core';
import { showToast, toastFailure } from '../controls/toasts';
import { dumpAt, dumpEdits, editDump } from './dumps';

/** Session storage belongs to one browser tab, and survives its reloads. */
const STARTED_PREFIX = 'started-dump:';

export function wasStartedHere(dump: string): boolean {
  return sessionStorage.getItem(STARTED_PREFIX + dump) !== null;
}

export function adoptDump(dump: string): void {
  sessionStorage.setItem(STARTED_PREFIX + dump, '');
}

export async function startDump({ key, target }: Dump, how: Omit<Params<'dump.start'>, 'key'> = {}): Promise<void> {
  await dumpEdits.flush();
  adoptDump(key);
  await call('dump.start', { key, ...how });
  updatePanel(target, { dumpPost: undefined, open: undefined, caret: undefined, fault: undefined });
}

/** Shows the dump's posts in the form. It pauses, so that none is sent half edited. */
export async function openDump({ key, target, posts, sending }: Dump): Promise<void> {
  await call('dump.pause', { key });
  selectPost(target, (posts[sending ? 1 : 0] ?? posts[0])?.key);
  openComposer(target);
}

export function selectPost(target: Target, post: string | undefined): void {
  updatePanel(target, { dumpPost: post, caret: undefined, fault: undefined });
}

/** Divides a draft into what holds for a whole dump, and what goes into `post`. */
function split(draft: Draft, post: DumpPost): Pick<Params<'dump.add'>, 'common' | 'post'> {
  const { subject, options, flair, staffLabel, text, link, spoiler } = draft;
  return { common: { subject, options, flair, staffLabel }, post: { ...post, text, link, spoiler } };
}

/** Adds a post with this file. A new dump begins with the draft, which gets the file unless it has one or a link. */
export async function addToDump(target: Target, file: Upload): Promise<void> {
  const blank = (): DumpPost => ({ key: crypto.randomUUID(), text: '', link: '', spoiler: false, file });
  const existing = dumpAt(target);
  if (existing) {
    await call('dump.add', { target, common: existing.common, post: blank() });
    return;
  }

  const { draft } = draftState(target);
  const isFull = Boolean(draft.file ?? draft.link);
  const first = { ...blank(), file: isFull ? draft.file : file };
  // The form stays on the draft while the core answers, and what is typed meanwhile goes along.
  updatePanel(target, { dumpPost: null });
  const { key } = await call('dump.add', { target, ...split(draft, first) });
  const typed = draftState(target).draft;
  const { common, post } = split(typed, first);
  editDump({ key, common });
  editDump({ key, post });
  updatePanel(target, { dumpPost: first.key });
  replaceDraft(target, { ...EMPTY_DRAFT, name: typed.name });
  if (isFull) await call('dump.add', { target, common, post: blank() });
}

export async function removePost({ key, target, common, posts, sending }: Dump, post: DumpPost): Promise<void> {
  const at = posts.findIndex((each) => each.key === post.key);
  await call('dump.remove', { key, post: post.key });
  selectPost(target, (posts[at + 1] ?? posts[at - 1])?.key);
  // The outbox goes on showing a post that the board may have.
  if (at === 0 && sending) return;
  const undo = (): void =>
    void call('dump.add', { target, common, post, at }).then(() => selectPost(target, post.key), toastFailure);
  showToast(`${post.file?.name ?? 'The post'} is out of the dump.`, { label: 'Undo', to: undo });
}
