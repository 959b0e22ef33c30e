import { isUnderway, type OutboxEntry } from '#shared/model/outbox';
import { clearPostedDraft } from '../composer/drafts';
import { updatePanel } from '../composer/panel';
import { call, onEachConnection, onEvent, reportUnlessDisconnected } from '../connection/core';
import { noteEditAccepted } from '../editing/unsent-edits';
import { announceOutcome } from './announce-outcome';
import { setClaims, useOutbox } from './entries';

/** The keys of all the entries that this page has sent since it was loaded, finished or not. */
const sentHere = new Set<string>();

export function startWatchingOutbox(): void {
  onEachConnection(() => {
    call('outbox.list', {}).then((entries) => {
      const underway = entries.filter(({ status }) => isUnderway(status)).map(({ key }) => key);
      useOutbox.setState({ entries });
      setClaims(useOutbox.getState().claims.filter((key) => underway.includes(key)));
    }, reportUnlessDisconnected);
  });
  onEvent((event) => {
    if (event.type === 'outbox') take(event.entry);
    else if (event.type === 'outbox-dropped') drop(event.key);
  });
}

function release(key: string): void {
  setClaims(useOutbox.getState().claims.filter((other) => other !== key));
}

function drop(key: string): void {
  useOutbox.setState(({ entries }) => ({ entries: entries.filter((entry) => entry.key !== key) }));
  release(key);
}

function take(entry: OutboxEntry): void {
  const { key, target, action, status } = entry;
  const { entries, claims } = useOutbox.getState();
  if (status.state === 'accepted') drop(key);
  else if (entries.some((other) => other.key === key)) {
    useOutbox.setState({ entries: entries.map((other) => (other.key === key ? entry : other)) });
  } else useOutbox.setState({ entries: [...entries, entry] });
  if (isUnderway(status)) return;

  const isTaken = status.state === 'accepted' || status.state === 'pending';
  if (isTaken && action.kind === 'post' && clearPostedDraft(target, action.draft)) {
    updatePanel(target, { open: undefined, caret: undefined });
  }
  if (status.state === 'accepted' && action.kind === 'edit') noteEditAccepted(action);
  const isAwaited = claims.includes(key);
  if (isAwaited || (status.state === 'accepted' && sentHere.has(key))) announceOutcome(entry, isAwaited);
  release(key);
}

/** Claims the entry that the call starts, so that this page shows its challenge and its outcome. */
export async function send(started: Promise<OutboxEntry>): Promise<void> {
  // The key is not known until the call returns, and the entry may have moved on by then.
  const pushed = new Map<string, OutboxEntry>();
  const stop = onEvent((event) => {
    if (event.type === 'outbox') pushed.set(event.entry.key, event.entry);
  });
  const entry = await started.finally(stop);
  sentHere.add(entry.key);
  setClaims([...useOutbox.getState().claims, entry.key]);
  take(pushed.get(entry.key) ?? entry);
}
