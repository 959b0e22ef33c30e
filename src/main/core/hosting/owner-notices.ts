import type { ApiEvent } from '#shared/api/events';
import { sayBraked } from '#shared/model/brakes';
import { counted } from '#shared/model/counted';
import { FIVECHAN } from '#shared/model/refs';
import type { Emitter } from '#common/async/emitter';
import type { Log } from '#common/disk/log';
import type { HostingEvent } from '#common/peer-protocol';
import type { PeerSupervisor } from '../processes/peer-supervisor';

const QUIET_MS = 10 * 60_000;

/** Tells an owner when their board's brakes act or a report comes. A flood is one notice, not one for each post. */
export function notifyOwner(peer: PeerSupervisor, events: Emitter<ApiEvent>, log: Log): void {
  const states = new Map<string, HostingEvent>();
  const toldAt = new Map<string, number>();

  function tell({ board, details }: HostingEvent, kind: string, message: string): void {
    const key = `${board} ${kind}`;
    if (performance.now() - (toldAt.get(key) ?? -Infinity) < QUIET_MS) return;
    toldAt.set(key, performance.now());
    log(`Board ${board}: ${message}`);
    events.emit({
      type: 'owner-notice',
      ref: { site: FIVECHAN, board },
      title: details?.title ?? 'Your board',
      message,
    });
  }

  peer.events.listen((event) => {
    if (event.type !== 'hosting' || event.state !== 'running') return;
    const before = states.get(event.board);
    states.set(event.board, event);
    const { braked, reported = 0, queued = 0 } = event;
    if (!before) return;
    if (braked && JSON.stringify(braked) !== JSON.stringify(before.braked)) tell(event, 'posts', sayBraked(braked));
    else if (queued > 0 && !before.queued) tell(event, 'queue', `Waiting for approval: ${counted(queued, 'post')}.`);
    if (reported > (before.reported ?? 0))
      tell(event, 'reports', `Readers have reported ${counted(reported, 'post')}.`);
  });
}
