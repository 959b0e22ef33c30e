import type { ThreadRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { showToast, toastFailure } from '../controls/toasts';

/** With the media that Settings names. */
export function saveThread(ref: ThreadRef): void {
  call('archive.save', ref).then(
    () => showToast('Thread saved.', { label: 'Open the library', to: { view: 'saved' } }),
    toastFailure,
  );
}
