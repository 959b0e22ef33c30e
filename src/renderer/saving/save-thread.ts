import type { ThreadRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { showToast, toastFailure } from '../controls/toasts';

/** Saves the thread at the media level chosen in Settings. */
export function saveThread(ref: ThreadRef): void {
  call('archive.save', ref).then(
    () => showToast('Thread saved.', { label: 'Open the library', to: { view: 'saved' } }),
    toastFailure,
  );
}
