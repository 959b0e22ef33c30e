import { create } from 'zustand';
import { FORM_PARAMS } from '#shared/api/form-methods';
import type { PosterName } from '#shared/model/poster-name';
import { boardOf, type BoardRef } from '#shared/model/refs';
import { call, onEachConnection, onEvent, reportUnlessDisconnected } from '../connection/core';
import { useNode } from '../node/node-state';
import { unsavedCalls } from './unsaved-calls';

// The name field belongs to a board and an identity, not to a draft, so it is the same in each of the board's threads.

const useStored = create<Record<string, PosterName | undefined>>(() => ({}));
const unsaved = unsavedCalls('unsaved-name:', FORM_PARAMS['names.set'], (name) => call('names.set', name));

function idOf({ site, board }: BoardRef, identity: string | undefined): string {
  return JSON.stringify([site, board, identity]);
}

export function useName(board: BoardRef): string {
  const id = useNode(({ status }) => idOf(board, status?.identity));
  const stored = useStored((names) => names[id]);
  return (unsaved.useUnsaved((names) => names[id]) ?? stored)?.name ?? '';
}

export function nameOn(board: BoardRef): string {
  const id = idOf(board, useNode.getState().status?.identity);
  return (unsaved.useUnsaved.getState()[id] ?? useStored.getState()[id])?.name ?? '';
}

export function setName(board: BoardRef, name: string): void {
  const identity = useNode.getState().status?.identity;
  if (identity) unsaved.put(idOf(board, identity), { ...boardOf(board), identity, name });
}

export function startKeepingNames(): void {
  const byId = (names: PosterName[]): Record<string, PosterName> =>
    Object.fromEntries(names.map((name) => [idOf(name, name.identity), name]));
  const read = (): void =>
    void call('names.list', {}).then((names) => useStored.setState(byId(names), true), reportUnlessDisconnected);
  unsaved.start();
  onEachConnection(read);
  // A backup that is restored brings names too, and announces itself as a change of settings.
  onEvent((event) => {
    if (event.type === 'name') useStored.setState(byId([event.name]));
    else if (event.type === 'settings') read();
  });
}
