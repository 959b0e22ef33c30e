import type { PostRules } from '#shared/model/board';
import { EMPTY_DRAFT } from '#shared/model/draft';
import { messageOf } from '#shared/model/errors';
import type { Target } from '#shared/model/refs';
import { findDraftFault } from '#shared/posting/check-draft';
import { call } from '../connection/core';
import { startDump } from '../dump/control-dump';
import { send } from '../outbox/outbox';
import { restoreDraft, replaceDraft } from './drafts';
import { mustChooseFileHost } from './file-host-field';
import { formContent } from './form-content';
import { setName } from './names';
import { panelOf, updatePanel } from './panel';
import { releaseQuoted } from './uncover';

/** Checks what the form shows and sends it, or shows why not. */
export async function postDraft(target: Target, rules?: PostRules): Promise<void> {
  const { draft, editing } = formContent(target);
  const fault = panelOf(target).upload
    ? 'A file is still being attached. Post when it shows.'
    : editing
      ? undefined
      : findDraftFault(draft, target.thread !== undefined, rules);
  updatePanel(target, { fault });
  if (fault) return;
  if ((draft.file || editing) && mustChooseFileHost())
    return updatePanel(target, { afterFileHost: () => void postDraft(target, rules) });
  setName(target, draft.name);
  // The notice of a post on its way makes the form taller, which would push the quoted post up.
  releaseQuoted();
  try {
    if (editing) return await startDump(editing.dump, { name: draft.name });
    const posted = { ...draft, staffLabel: draft.staffLabel ?? false };
    const started = call('outbox.post', { target, draft: posted, fromForm: true });
    // The form is free at once. Calls arrive in order, so the core has the post before it hears of the empty draft.
    replaceDraft(target, EMPTY_DRAFT);
    updatePanel(target, { open: true, caret: undefined, focus: {}, refusedFiles: undefined });
    await send(started);
  } catch (error) {
    if (!editing) restoreDraft(target, draft);
    updatePanel(target, { fault: messageOf(error) });
  }
}
