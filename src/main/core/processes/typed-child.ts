import { fork, type ChildProcess } from 'node:child_process';
import { createInterface } from 'node:readline';
import { PendingCalls, type CallMessage } from '#shared/api/calls';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { PeerEvent, PeerMessage, PeerMethod, PeerParams, PeerResult } from '#common/peer-protocol';
import { describeForLog, type Log } from '#common/disk/log';

const STOP_MS = 10_000;
const PING_SECONDS = 5;
/** A very large board can keep the peer busy for minutes, so it is given much longer than its callers are. */
const KILL_AFTER_SECONDS = 600;
/** Where memory is plenty, V8 would let garbage pile up to several times what is in use before collecting it. */
const HEAP_FLAGS = ['--max-semi-space-size=8', '--heap-growing-percent=40'];

/** One run of the peer. */
export class PeerProcess {
  /** Resolves, with how it ended, once the process is gone. */
  readonly ended: Promise<string>;
  readonly #child: ChildProcess;
  readonly #calls = new PendingCalls();
  /** Counted in pings and not by the clock, so that a computer's sleep is no silence. */
  #silentSeconds = 0;
  #hasAnswered = false;

  constructor(script: string, onEvent: (event: PeerEvent) => void, log: Log) {
    // Detached, so that a Ctrl+C reaches only the core, which then stops the peer in good order.
    this.#child = fork(script, {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      detached: process.platform !== 'win32',
      execArgv: HEAP_FLAGS,
    });
    this.#child.on('message', (message: PeerMessage) => {
      this.#silentSeconds = 0;
      this.#hasAnswered ||= 'result' in message;
      try {
        if ('event' in message) onEvent(message.event);
        else this.#calls.settle(message);
      } catch (error) {
        log(`What the peer sent could not be stored: ${describeForLog(error)}`);
      }
    });
    if (this.#child.stderr) createInterface(this.#child.stderr).on('line', (line) => log(`peer: ${line}`));
    const pinger = setInterval(() => this.#ping(), PING_SECONDS * 1000).unref();
    this.ended = new Promise<string>((resolve) => {
      this.#child.once('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
      this.#child.on('error', (error) => {
        if (this.#child.pid === undefined) resolve(error.message);
      });
    }).then((cause) => {
      clearInterval(pinger);
      this.#calls.failAll(stopped());
      return cause;
    });
  }

  call<M extends PeerMethod>(method: M, params: PeerParams<M>): Promise<PeerResult<M>> {
    return this.#calls.start((id) => {
      if (!this.#child.connected) throw stopped();
      this.#child.send({ id, method, params } satisfies CallMessage);
    });
  }

  /** The peer stops when its channel closes, which also covers a core that was killed. */
  async stop(): Promise<void> {
    if (this.#child.connected) this.#child.disconnect();
    const timer = setTimeout(() => this.#child.kill('SIGKILL'), STOP_MS);
    await this.ended;
    clearTimeout(timer);
  }

  #ping(): void {
    this.#silentSeconds += PING_SECONDS;
    if (this.#silentSeconds > KILL_AFTER_SECONDS) this.#child.kill('SIGKILL');
    // Failing `start` would have it restarted, and a large board would then never come up.
    if (!this.#hasAnswered) return;
    if (this.#silentSeconds > LIMITS.peerSilenceSeconds) {
      const message = `Fiveleaf’s network process has not responded for ${LIMITS.peerSilenceSeconds} seconds. It may be busy with a large board.`;
      this.#calls.failAll(new FiveleafError('unreachable', message));
    }
    this.call('ping', {}).catch(() => undefined);
  }
}

function stopped(): FiveleafError {
  return new FiveleafError('unreachable', 'Fiveleaf’s network process stopped before it had finished. Try again.');
}
