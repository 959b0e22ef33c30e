import type { Draft } from '#shared/model/draft';
import { dumpCommonSchema, dumpPostSchema, type Dump, type DumpPost } from '#shared/model/dump';
import type { Target } from '#shared/model/refs';
import { dumpAt, editDump, useDumpAt } from '../dump/dumps';
import { draftState, editDraft, useDraftState } from './drafts';
import { nameOn, setName, useName } from './names';
import { panelOf, usePanel, type Panel } from './panel';

/** What the form shows: the target's draft, or one post of its dump. */
export interface FormContent {
  draft: Draft;
  editing?: { dump: Dump; post: DumpPost };
}

function contentOf(own: Draft, boardName: string, dump: Dump | undefined, dumpPost: Panel['dumpPost']): FormContent {
  // Only an earlier version put a name into a draft.
  const name = own.name || boardName;
  const isEdited = dumpPost === undefined ? dump?.state === 'draft' : dumpPost !== null && dump?.state !== 'running';
  const post = dump?.posts.find(({ key }) => key === dumpPost) ?? dump?.posts[0];
  if (!dump || !post || !isEdited) return { draft: { ...own, name } };
  return { draft: { ...dump.common, ...post, name }, editing: { dump, post } };
}

export function useFormContent(target: Target): FormContent {
  return contentOf(useDraftState(target, 'draft'), useName(target), useDumpAt(target), usePanel(target).dumpPost);
}

export function formContent(target: Target): FormContent {
  return contentOf(draftState(target).draft, nameOn(target), dumpAt(target), panelOf(target).dumpPost);
}

/** Whether the form shows a dump's post that the board may already have. */
export function isFixed({ editing }: FormContent): boolean {
  return editing?.dump.sending !== undefined && editing.dump.posts[0]?.key === editing.post.key;
}

export function editForm(target: Target, { name, ...change }: Partial<Draft>): void {
  if (name !== undefined) {
    setName(target, name);
    if (draftState(target).draft.name) editDraft(target, { name: '' });
  }
  const fields = Object.keys(change);
  if (fields.length === 0) return;
  const content = formContent(target);
  if (!content.editing) return editDraft(target, change);
  const { dump, post } = content.editing;
  const { text, link, file, spoiler, subject, options, flair, staffLabel } = { ...content.draft, ...change };
  if (fields.some((field) => field in dumpCommonSchema.shape))
    editDump({ key: dump.key, common: { subject, options, flair, staffLabel } });
  if (fields.some((field) => field in dumpPostSchema.shape) && !isFixed(content))
    editDump({ key: dump.key, post: { key: post.key, text, link, file, spoiler } });
}
