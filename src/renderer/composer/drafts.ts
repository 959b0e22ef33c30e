import { create } from 'zustand';
import { EMPTY_DRAFT, hasContent, sameButForName, type Draft } from '#shared/model/draft';
import { messageOf } from '#shared/model/errors';
import { targetKey, type Target } from '#shared/model/refs';
import { coalesce } from '../connection/coalesce';
import { call, isConnected, onEachConnection } from '../connection/core';
import { dropUnsaved, keepUnsaved, listUnsaved } from './unsaved-drafts';

export interface DraftState {
  draft: Draft;
  /** The core's copy has been read, so saving cannot overwrite something that was never shown. */
  loaded: boolean;
  unsaved: boolean;
  saveError?: string;
}

const RETRY_MS = 3_000;
const UNREAD: DraftState = { draft: EMPTY_DRAFT, loaded: false, unsaved: false };

const useDrafts = create<Record<string, DraftState | undefined>>(() => ({}));
const synchronisers = new Map<string, () => void>();
const retries = new Map<string, ReturnType<typeof setTimeout>>();

/** One part of a draft's state, so that the save after each key does not render the form again. */
export function useDraftState<Part extends keyof DraftState>(target: Target, part: Part): DraftState[Part] {
  return useDrafts((drafts) => (drafts[targetKey(target)] ?? UNREAD)[part]);
}

export function draftState(target: Target): DraftState {
  return useDrafts.getState()[targetKey(target)] ?? UNREAD;
}

function update(target: Target, change: Partial<DraftState>): void {
  const state = { ...draftState(target), ...change };
  useDrafts.setState({ [targetKey(target)]: state });
  if (state.unsaved) keepUnsaved({ target, draft: state.draft, blind: !state.loaded });
}

/** Appends what was typed before the stored draft arrived to that draft, so that neither is lost. */
function merge(stored: Draft, typed: Draft): Draft {
  const separator = stored.text && typed.text && !stored.text.endsWith('\n') ? '\n' : '';
  return {
    name: typed.name || stored.name,
    subject: typed.subject || stored.subject,
    text: stored.text + separator + typed.text,
    link: typed.link || stored.link,
    file: typed.file ?? stored.file,
    spoiler: typed.spoiler || stored.spoiler,
    options: typed.options || stored.options,
    flair: typed.flair ?? stored.flair,
    staffLabel: typed.staffLabel ?? stored.staffLabel,
    returnedFrom: stored.returnedFrom,
  };
}

async function readThenSave(target: Target): Promise<void> {
  if (!draftState(target).loaded || !draftState(target).unsaved) {
    const stored = await call('draft.get', target);
    const { draft, loaded, unsaved } = draftState(target);
    if (!unsaved) update(target, { draft: stored, loaded: true });
    else if (!loaded) update(target, { draft: merge(stored, draft), loaded: true });
  }
  const { draft, unsaved } = draftState(target);
  if (!unsaved) return;
  await call('draft.save', { target, draft });
  if (draftState(target).draft !== draft) return;
  update(target, { unsaved: false, saveError: undefined });
  dropUnsaved(target);
}

/** Records a failed save and retries it on a timer: a full disk may get room again, and the user may type no more. */
function noteFailure(target: Target, error: unknown): void {
  update(target, { saveError: isConnected() ? messageOf(error) : undefined });
  clearTimeout(retries.get(targetKey(target)));
  if (isConnected() && draftState(target).unsaved)
    retries.set(
      targetKey(target),
      setTimeout(() => syncDraft(target), RETRY_MS),
    );
}

/** Saves the draft if it was changed here, and otherwise reads it, since another window may have changed it. */
export function syncDraft(target: Target): void {
  const key = targetKey(target);
  const synchronise =
    synchronisers.get(key) ??
    coalesce(
      () => readThenSave(target),
      (error) => noteFailure(target, error),
    );
  synchronisers.set(key, synchronise);
  synchronise();
}

/** Returns once the stored draft is known, which it is not for a page that has not been visited. */
export async function loadDraft(target: Target): Promise<void> {
  if (!draftState(target).loaded) await readThenSave(target);
}

export function replaceDraft(target: Target, draft: Draft): void {
  // A text that is begun afresh is no correction of the failed post that was here before.
  update(target, { draft: hasContent(draft) ? draft : { ...draft, returnedFrom: undefined }, unsaved: true });
  syncDraft(target);
}

export function editDraft(target: Target, change: Partial<Draft>): void {
  replaceDraft(target, { ...draftState(target).draft, ...change });
}

/** Puts back a draft that the core did not take, in front of anything that has been typed since. */
export function restoreDraft(target: Target, draft: Draft): void {
  replaceDraft(target, merge({ ...draft, name: '' }, draftState(target).draft));
}

/** Empties the draft if it is a failed post's unchanged text, now that the post is under way. Says whether it did. */
export function clearReturnedDraft(target: Target, key: string, posted: Draft): boolean {
  const { draft } = draftState(target);
  const isReturned = draft.returnedFrom === key && sameButForName(draft, posted);
  if (isReturned) replaceDraft(target, EMPTY_DRAFT);
  return isReturned;
}

export function startSavingDrafts(): void {
  for (const { target, draft, blind } of listUnsaved()) update(target, { draft, loaded: !blind, unsaved: true });
  onEachConnection(() => {
    for (const { target } of listUnsaved()) syncDraft(target);
  });
}
