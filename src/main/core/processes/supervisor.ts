import { backoffMs, type Backoff } from '#shared/backoff';
import { FiveleafError, toProblem, type Problem } from '#shared/model/errors';
import { Emitter } from '#common/async/emitter';
import { TypedChild, type CallTable, type ChildOptions } from './typed-child';

export type ChildState = 'stopped' | 'starting' | 'running' | 'restarting';

export interface SupervisorOptions<Calls extends CallTable<Calls>, Event> extends ChildOptions {
  /** The pauses between a death and the next start. */
  backoff: Backoff;
  /** A child that has lived this long resets the backoff. */
  steadyMs: number;
  /** Makes the first call to each new child. Other calls wait for it. */
  start(child: TypedChild<Calls, Event>): Promise<unknown>;
  onEvent(event: Event): void;
  /** Gives the cause if the event announces that the child is about to exit. */
  causeOfExit?(event: Event): string | undefined;
  /** Called when a child is gone, before the state changes. */
  onExit?(): void;
}

/** Starts a child process when it is first needed, and again whenever it dies. */
export class Supervisor<Calls extends CallTable<Calls>, Event> {
  /** A new child knows nothing of the last one's work: on `running`, ask again for whatever should go on. */
  readonly stateChanges = new Emitter<ChildState>();
  state: ChildState = 'stopped';
  /** Why the last child ended, until the next one runs. */
  problem: Problem | undefined;
  /** Set to `problem` when the child refused to start, which a retry is unlikely to mend. */
  obstacle: Problem | undefined;

  readonly #options: SupervisorOptions<Calls, Event>;
  #child: TypedChild<Calls, Event> | undefined;
  #ready: Promise<TypedChild<Calls, Event>> | undefined;
  #restartTimer: NodeJS.Timeout | undefined;
  #failures = 0;
  #closed = false;
  /** Set while the child is stopping because of `restart`. */
  #wantedRestart: Problem | undefined;

  constructor(options: SupervisorOptions<Calls, Event>) {
    this.#options = options;
  }

  /** Resolves once the child runs. During a backoff, it starts the child at once. */
  async start(): Promise<void> {
    await this.#whenReady();
  }

  /** Starts a child that has never run, without waiting. A failure shows in `state` and `problem`. */
  wake(): void {
    if (this.state === 'stopped') this.start().catch(() => undefined);
  }

  async call<M extends keyof Calls & string>(
    method: M,
    params: Parameters<Calls[M]>[0],
  ): Promise<Awaited<ReturnType<Calls[M]>>> {
    return (await this.#whenReady()).call(method, params);
  }

  /** Passes a change on to a child that has been started. A later child must learn of the change in its first call. */
  tell<M extends keyof Calls & string>(method: M, params: Parameters<Calls[M]>[0]): void {
    const { log, logName } = this.#options;
    this.#ready
      ?.then((child) => child.call(method, params))
      .catch((error: unknown) => log(`${logName} call ${method} failed: ${toProblem(error).message}`));
  }

  /** Replaces a child that has been started. `reason` is a sentence, which becomes `problem` meanwhile. */
  restart(reason: string): void {
    this.#failures = 0;
    this.#wantedRestart = this.#child && { code: 'conflict', message: reason };
    if (this.#child) void this.#child.stop();
    else if (this.state === 'restarting') this.start().catch(() => undefined);
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#restartTimer);
    await this.#child?.stop();
  }

  #whenReady(): Promise<TypedChild<Calls, Event>> {
    if (this.#closed) return Promise.reject(new FiveleafError('unreachable', 'Fiveleaf is stopping.'));
    // A call that comes while a child is being replaced goes to the next child.
    if (this.#wantedRestart && this.#child) return this.#child.ended.then(() => this.#whenReady());
    return (this.#ready ??= this.#launch());
  }

  async #launch(): Promise<TypedChild<Calls, Event>> {
    clearTimeout(this.#restartTimer);
    const { name, steadyMs, start, onEvent, causeOfExit } = this.#options;
    let refusal: Problem | undefined;
    const child = new TypedChild<Calls, Event>(this.#options, (event) => {
      const cause = causeOfExit?.(event);
      if (cause !== undefined) refusal = { code: 'unreachable', message: cause };
      onEvent(event);
    });
    const startedAt = performance.now();
    this.#child = child;
    void child.ended.then((cause) => {
      if (performance.now() - startedAt > steadyMs) this.#failures = 0;
      const wanted = this.#wantedRestart;
      this.#wantedRestart = undefined;
      this.obstacle = wanted || refusal?.code === 'unreachable' ? undefined : refusal;
      this.#restartLater(wanted ?? refusal ?? { code: 'internal', message: `The ${name} ended (${cause}).` });
    });
    if (this.state === 'stopped') this.#setState('starting');
    try {
      await start(child);
    } catch (error) {
      refusal = toProblem(error);
      await child.stop();
      throw error;
    }
    this.problem = this.obstacle = undefined;
    this.#setState('running');
    return child;
  }

  #restartLater(problem: Problem): void {
    const { backoff, log, onExit } = this.#options;
    this.#ready = this.#child = undefined;
    onExit?.();
    if (this.#closed) return;
    const delayMs = backoffMs(++this.#failures, backoff);
    log(`${problem.message} Restarting it in ${delayMs} ms.`);
    this.problem = problem;
    this.#restartTimer = setTimeout(() => void this.start().catch(() => undefined), delayMs);
    this.#setState('restarting');
  }

  #setState(state: ChildState): void {
    this.state = state;
    this.stateChanges.emit(state);
  }
}
