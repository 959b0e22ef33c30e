import {
  COMMANDS,
  scopeOf,
  SHELL_EVENT,
  type Command,
  type CommandId,
  type ShellRequest,
} from '#shared/model/commands';
import { openTab, useRouter } from '../navigation/router';
import { goToPost } from '../post/highlight';
import { commandsOf, pressesControl } from './keys';
import { isOffered, presentScope, runCommand } from './registry';

/** While a dialog or a menu is open, no shortcut works except the gallery's and the one for work mode. */
export const isCovered = (): boolean => document.querySelector('dialog[open], [role=menu]') !== null;

/** The command that a key press runs now, if any. */
export function commandFor(event: KeyboardEvent): CommandId | undefined {
  const bound = commandsOf(event);
  const scope = presentScope();
  // A view's own key never falls through to the app: in moderation, a slip must not close the tab or go back.
  const own = bound.filter((id) => scopeOf(id) === scope);
  const command = (own.length > 0 ? own : bound.filter((id) => scopeOf(id) === 'app')).find(isOffered);
  if (!command || command === 'workMode' || scopeOf(command) === 'gallery') return command;
  return isCovered() || pressesControl(event) ? undefined : command;
}

function onKeyDown(event: KeyboardEvent): void {
  const id = event.defaultPrevented ? undefined : commandFor(event);
  if (!id) return;
  event.preventDefault();
  // A key that is held down may move, but must not act on one post after another.
  const { repeats = scopeOf(id) !== 'moderation' }: Command = COMMANDS[id];
  if (repeats || !event.repeat) runCommand(id);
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
