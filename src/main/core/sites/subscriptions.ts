import { checkBoardKey, isAlias, normalAlias } from '#shared/links/fivechan-ids';
import { isSiteBoard } from '#shared/links/site-address';
import { FiveleafError } from '#shared/model/errors';
import { FIVECHAN, type BoardRef } from '#shared/model/refs';
import type { Store } from '../store/store';

// A subscription's address is a 5chan board's key, name or code, or `SITE/BOARD` on another imageboard.

export interface SubscribedBoard {
  address: string;
  /** Absent until a name or a code has been resolved. */
  ref?: BoardRef;
}

function siteBoardOf(address: string): BoardRef | undefined {
  const slash = address.lastIndexOf('/');
  return slash < 0 ? undefined : { site: address.slice(0, slash), board: address.slice(slash + 1) };
}

function addedSites({ sites }: Store): Set<string> {
  return new Set(sites.added().map(({ id }) => id));
}

/** The subscriptions, oldest first. Those of a removed site are left out, and return when it is added again. */
export function subscribedBoards(store: Store): SubscribedBoard[] {
  let added: Set<string> | undefined;
  return store.directory.subscriptions().flatMap(({ address, key }) => {
    const ref = siteBoardOf(address);
    if (ref) return (added ??= addedSites(store)).has(ref.site) ? { address, ref } : [];
    return { address, ref: isAlias(key) ? undefined : { site: FIVECHAN, board: key } };
  });
}

function putInSidebar({ boards }: Store, ref: BoardRef): void {
  boards.ensure(ref);
  boards.setListed(ref, true);
}

/** Puts a site's subscribed boards in the sidebar. */
export function listSubscribed(store: Store, site: string): void {
  for (const { ref } of subscribedBoards(store)) if (ref?.site === site) putInSidebar(store, ref);
}

function normalAddress(address: string): string {
  const ref = siteBoardOf(address);
  if (!ref) return isAlias(address) ? normalAlias(address) : checkBoardKey(address);
  if (isSiteBoard(ref.board)) return address;
  throw new FiveleafError('bad-input', `“${ref.board.slice(0, 60)}” is not a board’s name.`);
}

export function subscribe(store: Store, given: string): void {
  const address = normalAddress(given);
  const ref = siteBoardOf(address);
  if (ref && !addedSites(store).has(ref.site))
    throw new FiveleafError('refused', `${ref.site} has not been added. Add the site before you subscribe.`);
  if (store.directory.subscribe(address) && ref) putInSidebar(store, ref);
}

export function unsubscribe(store: Store, given: string): void {
  store.directory.unsubscribe(normalAddress(given));
}
