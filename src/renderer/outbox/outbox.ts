import { hasContent } from '#shared/model/draft';
import { isStuck, isUnderway, type OutboxEntry } from '#shared/model/outbox';
import { sameTarget, type Target } from '#shared/model/refs';
import { clearReturnedDraft, syncDraft } from '../composer/drafts';
import { formContent } from '../composer/form-content';
import { panelOf, updatePanel } from '../composer/panel';
import { returnIfFree } from '../composer/return-to-form';
import { call, onEachConnection, onEvent, reportUnlessDisconnected } from '../connection/core';
import { noteEditAccepted } from '../editing/unsent-edits';
import { announceOutcome } from './announce-outcome';
import { claim, setClaims, useOutbox } from './entries';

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

/** Gives the thread the window back after a post, unless the next one is begun or on its way. */
function closeIfIdle(target: Target): void {
  const isSending = useOutbox
    .getState()
    .entries.some((each) => sameTarget(each.target, target) && isUnderway(each.status) && !each.fromForm?.dump);
  if (!isSending && !panelOf(target).upload && !hasContent(formContent(target).draft))
    updatePanel(target, { open: undefined, caret: undefined });
}

function take(entry: OutboxEntry): void {
  const { key, target, action, status } = entry;
  const { entries, claims } = useOutbox.getState();
  if (status.state === 'accepted') drop(key);
  else if (entries.some((other) => other.key === key)) {
    useOutbox.setState({ entries: entries.map((other) => (other.key === key ? entry : other)) });
  } else useOutbox.setState({ entries: [...entries, entry] });
  const isTaken = status.state === 'accepted' || status.state === 'pending';
  if (status.state === 'accepted' && action.kind === 'edit') noteEditAccepted(action);
  const wasInForm = action.kind === 'post' && !isStuck(status) && clearReturnedDraft(target, key, action.draft);
  if (isUnderway(status)) return;
  // A dump tells of its posts itself.
  if (entry.fromForm?.dump) return release(key);

  const isAwaited = claims.includes(key);
  if (action.kind === 'post' && isTaken && (isAwaited || wasInForm)) closeIfIdle(target);
  else if (action.kind === 'post' && isTaken) syncDraft(target);
  else if (isAwaited) returnIfFree(entry).catch(reportUnlessDisconnected);
  // Someone who is writing the next post is not waiting to be taken to this one.
  const isWaiting = isAwaited && !hasContent(formContent(target).draft);
  if (isAwaited || (status.state === 'accepted' && sentHere.has(key))) announceOutcome(entry, isWaiting);
  release(key);
}

/** Stops an entry that is on its way. A post goes back into the form if that is free, and otherwise stays unsent. */
export async function cancel(key: string): Promise<void> {
  await call('outbox.cancel', { key });
  const entry = useOutbox.getState().entries.find((each) => each.key === key);
  if (entry?.status.state === 'unsent' && (await returnIfFree(entry))) await call('outbox.cancel', { key });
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
  claim(entry.key);
  take(pushed.get(entry.key) ?? entry);
}
