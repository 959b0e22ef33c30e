import { useEffect, useState } from 'react';
import type { Upload } from '#shared/model/draft';
import { messageOf } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { targetKey, type Target } from '#shared/model/refs';
import { upload } from '../connection/upload';
import { showToast, toastFailure } from '../controls/toasts';
import { addToDump, openDump } from '../dump/control-dump';
import { dumpAt } from '../dump/dumps';
import { draftState, editDraft } from './drafts';
import { formContent } from './form-content';
import { openComposer, panelOf, updatePanel } from './panel';

export const NO_FILES = 'Replies on this board cannot have a file or a link.';

/** A file on its way to the core, and whether it becomes a post of the dump or the draft's file. */
interface Job {
  file: File;
  isPost: boolean;
}

/** For each target, the file that is being attached and those that wait behind it. */
const queues = new Map<string, Job[]>();

/** Makes a replaced file a post of the dump: the first, if the draft still has the file that replaced it. */
async function keepBoth(target: Target, replaced: Upload, file: Upload): Promise<void> {
  const dump = dumpAt(target);
  if (dump) await openDump(dump);
  const swaps = !dump && draftState(target).draft.file?.id === file.id;
  if (swaps) editDraft(target, { file: replaced });
  await addToDump(target, swaps ? file : replaced);
  openComposer(target);
}

function setDraftFile(target: Target, file: Upload): void {
  const replaced = draftState(target).draft.file;
  editDraft(target, { file });
  if (!replaced || replaced.id === file.id) return;
  showToast(`${file.name} has replaced ${replaced.name}.`, {
    label: 'Keep both, as a dump',
    to: () => void keepBoth(target, replaced, file).catch(toastFailure),
  });
}

async function attach(target: Target, { file, isPost }: Job, signal: AbortSignal): Promise<void> {
  try {
    const uploaded = await upload(file, signal);
    if (isPost) await addToDump(target, uploaded);
    else setDraftFile(target, uploaded);
    updatePanel(target, { fault: undefined });
  } catch (error) {
    if (signal.aborted) return;
    const cause = messageOf(error);
    const refusedFiles = [...(panelOf(target).refusedFiles ?? []), { name: file.name, cause }];
    updatePanel(target, isPost ? { refusedFiles } : { fault: cause });
  }
}

/** Attaches the files in order. One that fails is named, and the others go on. */
async function workThrough(target: Target, jobs: Job[]): Promise<void> {
  const controller = new AbortController();
  function end(): void {
    if (controller.signal.aborted) return;
    controller.abort();
    queues.delete(targetKey(target));
    updatePanel(target, { upload: undefined });
  }
  queues.set(targetKey(target), jobs);
  for (let [job] = jobs; job && !controller.signal.aborted; [job] = jobs) {
    const { name, type, size } = job.file;
    const isShrinking = type.startsWith('image/') && size > LIMITS.fileBytes;
    updatePanel(target, { upload: { name, isShrinking, waiting: jobs.length - 1, cancel: end } });
    await attach(target, job, controller.signal);
    jobs.shift();
  }
  end();
}

/**
 * One file becomes the draft's, in place of any that came before it. Several become posts of the dump,
 * as does one with `asPosts` or while a dump is being put together.
 */
export function attachFiles(target: Target, files: File[], asPosts = false): void {
  if (files.length === 0) return;
  const { draft, editing } = formContent(target);
  const waiting = queues.get(targetKey(target)) ?? [];
  const isPost = asPosts || files.length > 1 || editing !== undefined || waiting.some((job) => job.isPost);
  const dump = dumpAt(target);
  const total = (dump?.posts.length ?? (draft.file || draft.link ? 1 : 0)) + waiting.length + files.length;
  const isTooMany = isPost && total > LIMITS.dumpPosts;
  const fault = `A dump holds at most ${LIMITS.dumpPosts} posts, and these files would make it ${total}. None was attached.`;
  updatePanel(target, { fault: isTooMany ? fault : undefined });
  openComposer(target);
  if (isTooMany) return;
  // A running dump would send the new files before they could be looked at.
  if (isPost && dump && !editing) openDump(dump).catch(toastFailure);
  const jobs = files.map((file) => ({ file, isPost }));
  if (waiting.length > 0) waiting.push(...jobs);
  else void workThrough(target, jobs);
}

/**
 * Attaches the files that are pasted or dropped anywhere in the window, or shows the `refusal`. Says whether any that
 * it would take are being dragged over the window.
 */
export function useFileDrops({ site, board, thread }: Target, refusal: string | undefined): boolean {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    function take(event: Event, data: DataTransfer | null): void {
      const files = [...(data?.files ?? [])];
      setDragging(false);
      // Word processors copy a picture of the text along with the text.
      const isRichText = data?.types.includes('text/plain') && data.types.includes('text/html');
      if (files.length === 0 || (event.type === 'paste' && isRichText)) return;
      event.preventDefault();
      if (refusal) showToast(`Nothing was attached. ${refusal}`);
      else attachFiles({ site, board, thread }, files);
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
  }, [site, board, thread, refusal]);
  return dragging && !refusal;
}
