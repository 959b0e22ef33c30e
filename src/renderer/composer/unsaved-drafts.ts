import { z } from 'zod';
import { draftSchema, type Draft } from '#shared/model/draft';
import { targetKey, targetSchema, type Target } from '#shared/model/refs';

const PREFIX = 'unsaved-draft:';

const unsavedSchema = z.object({ target: targetSchema, draft: draftSchema, blind: z.boolean() });

/** A draft that the core does not have yet. It is `blind` if it was typed before the stored one could be read. */
export interface UnsavedDraft {
  target: Target;
  draft: Draft;
  blind: boolean;
}

export function keepUnsaved(unsaved: UnsavedDraft): void {
  try {
    localStorage.setItem(PREFIX + targetKey(unsaved.target), JSON.stringify(unsaved));
  } catch {
    // The browser's storage is full. An older copy left there would later overwrite a newer one in the core.
    dropUnsaved(unsaved.target);
  }
}

export function dropUnsaved(target: Target): void {
  localStorage.removeItem(PREFIX + targetKey(target));
}

export function listUnsaved(): UnsavedDraft[] {
  return Object.keys(localStorage)
    .filter((key) => key.startsWith(PREFIX))
    .flatMap((key) => unsavedSchema.safeParse(JSON.parse(localStorage.getItem(key) ?? 'null')).data ?? []);
}
