import { counted } from '#shared/model/counted';
import type { Dump } from '#shared/model/dump';
import type { OutboxEntry } from '#shared/model/outbox';
import { updatePanel } from '../composer/panel';
import { call, onEachConnection, onEvent, reportUnlessDisconnected } from '../connection/core';
import { showToast } from '../controls/toasts';
import { placeOf } from '../navigation/route';
import { isShowing, navigate } from '../navigation/router';
import { claim } from '../outbox/entries';
import { wasStartedHere } from './control-dump';
import { dumpEdits, useDumps } from './dumps';

export function startWatchingDumps(): void {
  dumpEdits.start();
  onEachConnection(() => {
    call('dump.list', {}).then((dumps) => useDumps.setState({ dumps }), reportUnlessDisconnected);
  });
  onEvent((event) => {
    if (event.type === 'dump') take(event.dump);
    else if (event.type === 'outbox') offerChallenge(event.entry);
  });
}

function isTyping(): boolean {
  const { activeElement: field } = document;
  return field instanceof HTMLTextAreaElement || (field instanceof HTMLInputElement && field.selectionStart !== null);
}

/** A dump's challenge comes unasked, and a dialog would take the keys of someone who is typing. */
function offerChallenge({ key, target, status, fromForm }: OutboxEntry): void {
  if (status.state !== 'challenge' || !fromForm?.dump || !wasStartedHere(fromForm.dump)) return;
  if (!isTyping()) claim(key);
  // On its own page, the dump's notice has the button.
  else if (!isShowing(target))
    showToast('Your dump waits for the answer to a challenge.', { label: 'Answer', to: () => claim(key) });
}

function take(dump: Dump): void {
  const { dumps } = useDumps.getState();
  const before = dumps.find(({ key }) => key === dump.key);
  const all = before ? dumps.map((each) => (each === before ? dump : each)) : [...dumps, dump];
  useDumps.setState({ dumps: all.filter(({ posts }) => posts.length > 0) });
  if (!before) return;

  const hasOpenedThread = before.target.thread !== dump.target.thread;
  const isOver = dump.posts.length === 0;
  if (isOver || hasOpenedThread) updatePanel(before.target, { dumpPost: undefined });
  if (hasOpenedThread && wasStartedHere(dump.key) && isShowing(before.target) && !isTyping())
    navigate(placeOf(dump.target));

  const show = isShowing(dump.target) ? undefined : { label: 'Show', to: placeOf(dump.target) };
  const hasFailed = before.state === 'running' && dump.state === 'paused' && before.sending !== dump.sending;
  if (isOver && dump.posted > before.posted)
    showToast(`Your dump is done: ${counted(dump.posted, 'post')} sent.`, show);
  else if (hasOpenedThread && show) showToast('Your dump has opened its thread.', show);
  else if (hasFailed && show) showToast('Your dump has paused.', show);
}
