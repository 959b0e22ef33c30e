import { useEffect, useState } from 'react';
import { messageOf } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { Target } from '#shared/model/refs';
import { upload } from '../connection/upload';
import { editDraft } from './drafts';
import { openComposer, panelOf, updatePanel } from './panel';

/** Attaches the file to the draft, replacing any file that is attached or still uploading. */
export async function attachFile(target: Target, file: File): Promise<void> {
  panelOf(target).upload?.cancel();
  const controller = new AbortController();
  const { signal } = controller;
  function cancel(): void {
    controller.abort();
    updatePanel(target, { upload: undefined });
  }
  const isShrinking = file.type.startsWith('image/') && file.size > LIMITS.fileBytes;
  updatePanel(target, { upload: { name: file.name, isShrinking, cancel }, fault: undefined });
  openComposer(target);
  try {
    editDraft(target, { file: await upload(file, signal) });
    updatePanel(target, { upload: undefined, fault: undefined });
  } catch (error) {
    if (!signal.aborted) updatePanel(target, { upload: undefined, fault: messageOf(error) });
  }
}

/** Attaches a file that is pasted or dropped anywhere in the window. Says whether one is being dragged over it. */
export function useFileDrops({ site, board, thread }: Target, enabled: boolean): boolean {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    if (!enabled) return undefined;
    const listening = new AbortController();
    const { signal } = listening;
    function take(event: Event, data: DataTransfer | null): void {
      const file = data?.files[0];
      setDragging(false);
      // Word processors copy a picture of the text along with the text.
      const isRichText = data?.types.includes('text/plain') && data.types.includes('text/html');
      if (!file || (event.type === 'paste' && isRichText)) return;
      event.preventDefault();
      void attachFile({ site, board, thread }, file);
    }
    const carriesFile = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;
    window.addEventListener('paste', (event) => take(event, event.clipboardData), { signal });
    window.addEventListener('drop', (event) => take(event, event.dataTransfer), { signal });
    window.addEventListener('dragover', (event) => setDragging(carriesFile(event)), { signal });
    // `dragleave` also fires between two elements of the page, but then it has a `relatedTarget`.
    window.addEventListener('dragleave', (event) => setDragging(event.relatedTarget !== null && carriesFile(event)), {
      signal,
    });
    return () => listening.abort();
  }, [site, board, thread, enabled]);
  return dragging && enabled;
}
