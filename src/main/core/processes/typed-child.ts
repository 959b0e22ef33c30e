import { fork, type ChildProcess } from 'node:child_process';
import { createInterface } from 'node:readline';
import { PendingCalls, type CallMessage } from '#shared/api/calls';
import { FiveleafError } from '#shared/model/errors';
import type { ChildMessage } from '#common/answer-calls';
import { describeForLog, type Log } from '#common/disk/log';

/** The shape of a child's interface: each call is a method with one parameter. */
export type CallTable<Calls> = Record<keyof Calls, (params: never) => unknown>;

export interface ChildLimits {
  /** How long the child gets to exit by itself before it is killed. */
  stopMs: number;
  pingSeconds: number;
  /** The silence after which waiting calls fail. The child keeps running. */
  failCallsAfterSeconds: number;
  /** The silence after which the child is killed. */
  killAfterSeconds: number;
}

export interface ChildOptions {
  /** A script that runs `answerCalls`. */
  script: string;
  /** Flags for Node, such as limits on the heap. */
  flags: string[];
  /** The child's whole environment. By default it is the core's. */
  env?: NodeJS.ProcessEnv;
  limits: ChildLimits;
  /** What messages for the user call the child, such as “network process”. */
  name: string;
  /** A sentence that tells the user why the child may be silent. */
  silenceHint: string;
  /** The prefix of the child's lines in the log. */
  logName: string;
  log: Log;
}

/** One run of a child process that answers calls and sends events. Its messages are trusted to fit their types. */
export class TypedChild<Calls extends CallTable<Calls>, Event> {
  /** Resolves with the signal or exit code once the process is gone. */
  readonly ended: Promise<string>;
  readonly #options: ChildOptions;
  readonly #child: ChildProcess;
  readonly #calls = new PendingCalls();
  /** Silence is counted in pings and not by the clock, so that the computer's sleep does not count. */
  #silentSeconds = 0;
  #hasAnswered = false;

  constructor(options: ChildOptions, onEvent: (event: Event) => void) {
    const { script, flags, env, limits, logName, log } = (this.#options = options);
    // The child is detached, so that a Ctrl+C reaches only the core, which then stops the child in good order.
    this.#child = fork(script, {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      detached: process.platform !== 'win32',
      execArgv: flags,
      env,
    });
    this.#child.on('message', (message: ChildMessage<Event>) => {
      this.#silentSeconds = 0;
      try {
        this.#hasAnswered ||= 'result' in message;
        if ('event' in message) onEvent(message.event);
        else this.#calls.settle(message);
      } catch (error) {
        log(`A message from the ${logName} could not be handled: ${describeForLog(error)}`);
      }
    });
    if (this.#child.stderr) createInterface(this.#child.stderr).on('line', (line) => log(`${logName}: ${line}`));
    const pinger = setInterval(() => this.#ping(), limits.pingSeconds * 1000).unref();
    this.ended = new Promise<string>((resolve) => {
      this.#child.once('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
      this.#child.on('error', (error) => {
        if (this.#child.pid === undefined) resolve(error.message);
      });
    }).then((cause) => {
      clearInterval(pinger);
      this.#calls.failAll(this.#stoppedError());
      return cause;
    });
  }

  call<M extends keyof Calls & string>(
    method: M,
    params: Parameters<Calls[M]>[0],
  ): Promise<Awaited<ReturnType<Calls[M]>>> {
    return this.#send(method, params);
  }

  /** Closes the channel. Because the child exits on that, it also exits when the core is killed. */
  async stop(): Promise<void> {
    if (this.#child.connected) this.#child.disconnect();
    const timer = setTimeout(() => this.#child.kill('SIGKILL'), this.#options.limits.stopMs);
    await this.ended;
    clearTimeout(timer);
  }

  #send<Result>(method: string, params: unknown): Promise<Result> {
    return this.#calls.start((id) => {
      if (!this.#child.connected) throw this.#stoppedError();
      this.#child.send({ id, method, params } satisfies CallMessage);
    });
  }

  #ping(): void {
    const { name, silenceHint, limits } = this.#options;
    this.#silentSeconds += limits.pingSeconds;
    if (this.#silentSeconds > limits.killAfterSeconds) this.#child.kill('SIGKILL');
    // Failing the first call would restart the child, and a child that is slow to start would then never come up.
    if (!this.#hasAnswered) return;
    if (this.#silentSeconds > limits.failCallsAfterSeconds) {
      const message = `Fiveleaf’s ${name} has not responded for ${limits.failCallsAfterSeconds} seconds. ${silenceHint}`;
      this.#calls.failAll(new FiveleafError('unreachable', message));
    }
    this.#send('ping', {}).catch(() => undefined);
  }

  #stoppedError(): FiveleafError {
    const { name } = this.#options;
    return new FiveleafError('unreachable', `Fiveleaf’s ${name} stopped before it had finished. Try again.`);
  }
}
