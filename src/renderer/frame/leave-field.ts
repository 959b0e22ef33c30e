import { focusPage } from './page';

/** Makes Escape leave any field of the page, unless the field's own handler has moved the focus already. */
export function leaveFieldOnEscape(event: KeyboardEvent): void {
  const { key, target, isComposing } = event;
  if (key !== 'Escape' || isComposing || !(target instanceof HTMLElement) || target !== document.activeElement) return;
  // In a dialog, Escape closes the dialog.
  if (!target.matches('input, textarea, select') || target.closest('dialog')) return;
  // A search field would otherwise be emptied.
  event.preventDefault();
  target.blur();
  focusPage();
}
