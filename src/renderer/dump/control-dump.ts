import type { Params } from '#shared/api/methods';
import { EMPTY_DRAFT, type Upload } from '#shared/model/draft';
import type { Dump, DumpPost } from '#shared/model/dump';
import type { Target } from '#shared/model/refs';
import { draftState, replaceDraft } from '../composer/drafts';
import { openComposer, updatePanel } from '../composer/panel';
import { call } from '../connection/core';
import { showToast, toastFailure } from '../controls/toasts';
import { dumpAt, dumpEdits } from './dumps';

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

/** Adds a post with this file. A new dump begins with the draft, which gets the file unless it has one or a link. */
export async function addToDump(target: Target, file: Upload): Promise<void> {
  const blank = (): DumpPost => ({ key: crypto.randomUUID(), text: '', link: '', spoiler: false, file });
  const existing = dumpAt(target);
  if (existing) {
    await call('dump.add', { target, common: existing.common, post: blank() });
    return;
  }

  const { draft } = draftState(target);
  const { subject, options, flair, staffLabel, text, link, spoiler } = draft;
  const common = { subject, options, flair, staffLabel };
  const isFull = Boolean(draft.file ?? link);
  const first = { ...blank(), text, link, spoiler, file: isFull ? draft.file : file };
  await call('dump.add', { target, common, post: first });
  // What was typed while the core answered goes along.
  const typed = draftState(target).draft;
  const added = dumpAt(target);
  if (added && typed.text !== text) dumpEdits.put(first.key, { key: added.key, post: { ...first, text: typed.text } });
  replaceDraft(target, { ...EMPTY_DRAFT, name: typed.name });
  updatePanel(target, { dumpPost: first.key });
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
