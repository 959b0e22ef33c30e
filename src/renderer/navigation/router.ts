import { create } from 'zustand';
import { sameTarget, type Target } from '#shared/model/refs';
import { hrefOf, isPlace, parseRoute, targetOf, type Destination, type Route } from './route';

const LAST_ENTRY_KEY = 'last-history-entry';

interface RouterState {
  route: Route;
  /** Our position in the tab's history, and the furthest one. Browsers tell neither, so entries are numbered. */
  entry: number;
  lastEntry: number;
}

export const useRouter = create<RouterState>(() => ({ route: { view: 'welcome' }, entry: -1, lastEntry: -1 }));

export function startRouter(): void {
  readLocation();
  window.addEventListener('hashchange', readLocation);
}

function readLocation(): void {
  const state: unknown = history.state;
  const entry = typeof state === 'number' ? state : useRouter.getState().entry + 1;
  if (entry !== state) {
    history.replaceState(entry, '');
    sessionStorage.setItem(LAST_ENTRY_KEY, String(entry));
  }
  useRouter.setState({
    route: parseRoute(location.hash),
    entry,
    lastEntry: Number(sessionStorage.getItem(LAST_ENTRY_KEY)),
  });
}

export function navigate(destination: Destination): void {
  const href = hrefOf(destination);
  if (href === location.hash) return;
  history.pushState(null, '', href);
  readLocation();
}

/** Goes on to where the present address turned out to lead. Going back skips it. */
export function redirect(destination: Destination): void {
  history.replaceState(history.state, '', hrefOf(destination));
  readLocation();
}

export function isShowing(target: Target): boolean {
  const { route } = useRouter.getState();
  return isPlace(route) && sameTarget(targetOf(route), target);
}
