import { flushSync } from 'react-dom';
import type { Target } from '#shared/model/refs';
import { openComposer } from './panel';

/** Opens the form and its file picker. Where files are refused there is no picker, and the form says why. */
export function openPicker(target: Target): void {
  flushSync(() => openComposer(target));
  document.querySelector<HTMLElement>('.composer-attachment input[type=file]')?.click();
}
