import { LIMITS } from '#shared/model/limits';
import { Emitter } from '#common/async/emitter';
import { describeForLog, type Log } from '#common/disk/log';
import type { PeerCalls, PeerConfig, PeerEvent } from '#common/peer-protocol';
import { EventBacklog } from './event-backlog';
import { Supervisor } from './supervisor';

const PEER = {
  name: 'network process',
  silenceHint: 'It may be busy with a large board.',
  logName: 'peer',
  // Where memory is plenty, V8 would let garbage pile up to several times what is in use before collecting it.
  flags: ['--max-semi-space-size=8', '--heap-growing-percent=40'],
  // A very large board can keep the peer busy for minutes, so it is killed long after its calls have failed.
  limits: { stopMs: 10_000, pingSeconds: 5, failCallsAfterSeconds: LIMITS.peerSilenceSeconds, killAfterSeconds: 600 },
  backoff: { firstMs: 100, longestMs: 30_000 },
  steadyMs: 30_000,
};

export interface PeerSupervisorOptions {
  script: string;
  /** Gives the config afresh at every start of the peer. */
  config(): PeerConfig;
  log: Log;
}

/** Supervises the peer, whose events pass through a backlog so that a full disk loses none. */
export class PeerSupervisor extends Supervisor<PeerCalls, PeerEvent> {
  readonly events: Emitter<PeerEvent>;
  readonly backlog: EventBacklog;

  constructor({ script, config, log }: PeerSupervisorOptions) {
    const events = new Emitter<PeerEvent>();
    const backlog = new EventBacklog(
      (event) => events.emit(event),
      (error) => log(`What the peer sent could not be stored: ${describeForLog(error)}`),
    );
    super({
      ...PEER,
      script,
      log,
      start: (peer) => peer.call('start', config()),
      onEvent: (event) => backlog.take(event),
      causeOfExit: (event) => (event.type === 'failing' ? event.cause : undefined),
      onExit: () => backlog.clear(),
    });
    this.events = events;
    this.backlog = backlog;
  }
}
