import type { WebContents } from 'electron';
import { SHELL_EVENT, type ShellRequest } from '#shared/model/commands';

/** Sends a request to the page as a DOM event. If the page is still loading, Electron waits until it has loaded. */
export function tellPage(contents: WebContents, request: ShellRequest): void {
  if (contents.isDestroyed()) return;
  const event = `new CustomEvent(${JSON.stringify(SHELL_EVENT)}, ${JSON.stringify({ detail: request })})`;
  // A command comes from the user's click on a menu, and only as such may it open a file picker.
  contents
    .executeJavaScript(`dispatchEvent(${event})`, 'command' in request)
    .catch((error: unknown) => console.error('The page was not told:', error));
}
