import { useMemo } from 'react';
import { create } from 'zustand';
import { FORM_PARAMS } from '#shared/api/form-methods';
import type { Params } from '#shared/api/methods';
import type { Dump } from '#shared/model/dump';
import { sameTarget, type Target } from '#shared/model/refs';
import { unsavedCalls } from '../composer/unsaved-calls';
import { call } from '../connection/core';

type Edit = Params<'dump.edit'>;

/** The dumps as the core has them. */
export const useDumps = create<{ dumps: Dump[] }>(() => ({ dumps: [] }));

export const dumpEdits = unsavedCalls('unsaved-dump:', FORM_PARAMS['dump.edit'], (edit) => call('dump.edit', edit));

function withEdits(dump: Dump | undefined, edits: Record<string, Edit>): Dump | undefined {
  if (!dump) return undefined;
  const posts = dump.posts.map((post) => edits[post.key]?.post ?? post);
  return { ...dump, common: edits[dump.key]?.common ?? dump.common, posts };
}

export function useDumpAt(target: Target): Dump | undefined {
  const dump = useDumps(({ dumps }) => dumps.find((each) => sameTarget(each.target, target)));
  const edits = dumpEdits.useUnsaved();
  return useMemo(() => withEdits(dump, edits), [dump, edits]);
}

export function dumpAt(target: Target): Dump | undefined {
  const dump = useDumps.getState().dumps.find((each) => sameTarget(each.target, target));
  return withEdits(dump, dumpEdits.useUnsaved.getState());
}

/** Changes either one post or what the posts have in common. */
export function editDump(edit: Edit): void {
  dumpEdits.put(edit.post?.key ?? edit.key, edit);
}
