import { hasContent, sameButForName, type Draft } from '#shared/model/draft';
import type { OutboxEntry } from '#shared/model/outbox';
import { call } from '../connection/core';
import { draftState, loadDraft, replaceDraft } from './drafts';
import { formContent } from './form-content';
import { nameOn } from './names';
import { openComposer, panelOf, updatePanel } from './panel';

// A post leaves the form when it is sent. These bring a failed one back without touching a newer draft.

export function isInForm({ action }: OutboxEntry, draft: Draft): boolean {
  return action.kind === 'post' && sameButForName(action.draft, draft);
}

/** Puts the entry's text back if the form is empty. Says whether the form has it now. */
export async function returnIfFree(entry: OutboxEntry): Promise<boolean> {
  const { key, target, action } = entry;
  if (action.kind !== 'post') return false;
  await loadDraft(target);
  const { draft } = draftState(target);
  if (hasContent(draft)) return isInForm(entry, draft);
  if (panelOf(target).upload || formContent(target).editing) return false;
  replaceDraft(target, { ...action.draft, name: '', returnedFrom: key });
  return true;
}

/** Puts the entry's text back. A newer draft takes its place in the outbox. */
export async function editAgain({ key, target, action }: OutboxEntry): Promise<void> {
  if (action.kind !== 'post') return;
  let kept: Draft | undefined;
  // The user may type on while the core answers.
  while (hasContent(draftState(target).draft) && !(kept && sameButForName(kept, draftState(target).draft))) {
    kept = draftState(target).draft;
    const draft = { ...kept, name: kept.name || nameOn(target), staffLabel: kept.staffLabel ?? false };
    await call('outbox.setAside', {
      target,
      draft: kept.returnedFrom === key ? { ...draft, returnedFrom: undefined } : draft,
    });
  }
  replaceDraft(target, { ...action.draft, name: '', returnedFrom: key });
  updatePanel(target, { dumpPost: null, fault: undefined });
  openComposer(target);
}
