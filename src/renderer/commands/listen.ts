import { SHELL_EVENT, type ShellRequest } from '#shared/model/commands';
import { openTab, useRouter } from '../navigation/router';
import { goToPost } from '../post/highlight';
import { commandOf } from './keys';
import { isOffered, runCommand } from './registry';

/** While a dialog or a menu is open, no shortcut works except the one for work mode. */
export const isCovered = (): boolean => document.querySelector('dialog[open], [role=menu]') !== null;

function onKeyDown(event: KeyboardEvent): void {
  const command = event.defaultPrevented || event.isComposing ? undefined : commandOf(event);
  if (!command || !isOffered(command) || (isCovered() && command !== 'workMode')) return;
  event.preventDefault();
  runCommand(command);
}

function obey(request: ShellRequest): void {
  if (useRouter.getState().moves === 0) {
    // Wait until the last session's tabs are restored, since restoring them would undo this request.
    const stop = useRouter.subscribe(() => {
      stop();
      queueMicrotask(() => obey(request));
    });
  } else if ('openPost' in request) goToPost(request.openPost.thread, request.openPost.postId);
  else if ('openInTab' in request) openTab(request.openInTab, false);
  else if ('openLink' in request) openTab(request.openLink, true);
  else if (!isCovered()) runCommand(request.command);
}

export function startListeningForCommands(): void {
  addEventListener('keydown', onKeyDown);
  // The mouse's back and forward buttons use the tab's own history, which reaches further back than the browser's.
  addEventListener('mouseup', (event) => {
    if (event.button !== 3 && event.button !== 4) return;
    event.preventDefault();
    obey({ command: event.button === 3 ? 'back' : 'forward' });
  });
  // Only the desktop shell can dispatch this event, since no foreign script runs in the page.
  addEventListener(SHELL_EVENT, (event) => obey((event as CustomEvent<ShellRequest>).detail));
}
