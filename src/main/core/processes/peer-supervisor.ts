import { FiveleafError, toProblem, type Problem } from '#shared/model/errors';
import type { NodeStatus } from '#shared/model/node';
import type { PeerConfig, PeerEvent, PeerMethod, PeerParams, PeerResult } from '#common/peer-protocol';
import { Emitter } from '#common/async/emitter';
import { describeForLog, type Log } from '#common/disk/log';
import { EventBacklog } from './event-backlog';
import { PeerProcess } from './typed-child';

const FIRST_DELAY_MS = 100;
const LONGEST_DELAY_MS = 30_000;
/** A peer that lasted this long did not die of whatever killed the one before. */
const STEADY_MS = 30_000;

export interface SupervisorOptions {
  script: string;
  /** Asked at every start. */
  config(): PeerConfig;
  log: Log;
}

/** Starts the peer when it is first needed, and again whenever it dies. */
export class PeerSupervisor {
  readonly events = new Emitter<PeerEvent>();
  /** A new peer knows nothing of the last one's work: on `running`, ask again for whatever should go on. */
  readonly stateChanges = new Emitter<NodeStatus['peer']>();
  state: NodeStatus['peer'] = 'stopped';
  problem: Problem | undefined;
  /** The same, if it is why the peer refuses to start, which another try is not likely to mend. */
  obstacle: Problem | undefined;

  readonly #options: SupervisorOptions;
  readonly backlog = new EventBacklog(
    (event) => this.events.emit(event),
    (error) => this.#options.log(`What the peer sent could not be stored: ${describeForLog(error)}`),
  );
  #process: PeerProcess | undefined;
  #ready: Promise<PeerProcess> | undefined;
  #restartTimer: NodeJS.Timeout | undefined;
  #delayMs = FIRST_DELAY_MS;
  #closed = false;
  #isRestartWanted = false;

  constructor(options: SupervisorOptions) {
    this.#options = options;
  }

  /** Resolves once the peer runs. While a restart is being put off, this brings it forward. */
  async start(): Promise<void> {
    await this.#whenReady();
  }

  /** For callers that do not wait: a failure shows in `state` and `problem`. */
  wake(): void {
    if (this.state === 'stopped') this.start().catch(() => undefined);
  }

  async call<M extends PeerMethod>(method: M, params: PeerParams<M>): Promise<PeerResult<M>> {
    return (await this.#whenReady()).call(method, params);
  }

  /** Passes a change on to a peer that has been started. Any later peer learns of it when it starts. */
  tell<M extends PeerMethod>(method: M, params: PeerParams<M>): void {
    this.#ready
      ?.then((peer) => peer.call(method, params))
      .catch((error: unknown) => this.#options.log(`peer call ${method} failed: ${toProblem(error).message}`));
  }

  /** For settings that a peer reads only as it starts. */
  restart(): void {
    this.#delayMs = FIRST_DELAY_MS;
    this.#isRestartWanted = this.#process !== undefined;
    if (this.#process) void this.#process.stop();
    else if (this.state === 'restarting') this.start().catch(() => undefined);
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#restartTimer);
    await this.#process?.stop();
  }

  #whenReady(): Promise<PeerProcess> {
    if (this.#closed) return Promise.reject(new FiveleafError('unreachable', 'Fiveleaf is stopping.'));
    // A call that comes while the last peer is stopping is for the next.
    if (this.#isRestartWanted && this.#process) return this.#process.ended.then(() => this.#whenReady());
    return (this.#ready ??= this.#launch());
  }

  async #launch(): Promise<PeerProcess> {
    clearTimeout(this.#restartTimer);
    const { script, log } = this.#options;
    let refusal: Problem | undefined;
    const take = (event: PeerEvent): void => {
      if (event.type === 'failing') refusal = { code: 'unreachable', message: event.cause };
      this.backlog.take(event);
    };
    const peer = new PeerProcess(script, take, log);
    const startedAt = performance.now();
    this.#process = peer;
    void peer.ended.then((cause) => {
      if (performance.now() - startedAt > STEADY_MS) this.#delayMs = FIRST_DELAY_MS;
      this.obstacle = this.#isRestartWanted || refusal?.code === 'unreachable' ? undefined : refusal;
      if (this.#isRestartWanted) refusal = { code: 'conflict', message: 'The network settings have changed.' };
      this.#isRestartWanted = false;
      this.#restartLater(refusal ?? { code: 'internal', message: `The network process ended (${cause}).` });
    });
    if (this.state === 'stopped') this.#setState('starting');
    try {
      await peer.call('start', this.#options.config());
    } catch (error) {
      refusal = toProblem(error);
      await peer.stop();
      throw error;
    }
    this.problem = this.obstacle = undefined;
    this.#setState('running');
    return peer;
  }

  #restartLater(problem: Problem): void {
    this.#ready = this.#process = undefined;
    this.backlog.clear();
    if (this.#closed) return;
    this.#options.log(`${problem.message} Restarting it in ${this.#delayMs} ms.`);
    this.problem = problem;
    this.#restartTimer = setTimeout(() => void this.start().catch(() => undefined), this.#delayMs);
    this.#delayMs = Math.min(this.#delayMs * 2, LONGEST_DELAY_MS);
    this.#setState('restarting');
  }

  #setState(state: NodeStatus['peer']): void {
    this.state = state;
    this.stateChanges.emit(state);
  }
}
