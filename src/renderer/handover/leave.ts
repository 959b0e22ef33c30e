import { create } from 'zustand';
import { TOKEN_PARAMETER } from '#shared/api/routes';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { isConnected } from '../connection/core';
import { desktop } from '../connection/desktop';
import { TOKEN_KEY } from '../connection/token';
import { changeTabs, useRouter } from '../navigation/router';
import { useLooseText } from './arrive';
import { looseText, startNotingTyping } from './loose-text';
import { toFragment } from './parcel';

/** The window's move to the core's new address, if it has failed. */
export const useFailedMove = create<{ failed?: { address: string; reason: string } }>(() => ({}));

/** Checks that the address is a login URL on this computer, since it is given everything that is typed. */
function loginUrlOf(address: string): URL {
  const [found] = /http:\/\/(?:127\.0\.0\.1|localhost):\d{1,5}\/\?\S*/.exec(address) ?? [];
  const url = found && Number(/:(\d+)/.exec(found)?.[1]) <= 65_535 ? new URL(found) : undefined;
  if (url?.searchParams.get(TOKEN_PARAMETER)) return url;
  throw new FiveleafError('bad-input', 'Paste the whole address, from “http://127.0.0.1” to the end of its token.');
}

/** Drafts left here could be read by the port's next owner, or overwrite newer ones if the core came back to it. */
function emptyStorage(): void {
  if (isConnected()) return;
  localStorage.clear();
  sessionStorage.clear();
}

/** The address with this page's tabs, views and typed text in its fragment. */
function withParcel(address: string): string {
  const url = loginUrlOf(address);
  // Changing nothing stores the tabs with their latest positions.
  if (useRouter.getState().moves > 0) changeTabs((tabs) => tabs);
  const local = Object.fromEntries(Object.entries<string>(localStorage).filter(([key]) => key !== TOKEN_KEY));
  const session = Object.fromEntries(Object.entries<string>(sessionStorage));
  const loose = [...useLooseText.getState().loose, ...looseText(Object.values(session))];
  url.hash = toFragment({ hash: location.hash, local, session, loose });
  addEventListener('pagehide', emptyStorage);
  return url.href;
}

/** Opens a new browser tab, so that this one is still whole if the address is wrong. */
export function continueInNewTab(address: string): void {
  open(withParcel(address), '_blank', 'noopener');
}

export function moveWindow(address: string): void {
  try {
    location.replace(withParcel(address));
  } catch (error) {
    useFailedMove.setState({ failed: { address, reason: messageOf(error) } });
  }
}

export function startFollowingCore(): void {
  startNotingTyping();
  desktop?.onCoreMoved(moveWindow);
}
