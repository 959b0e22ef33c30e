// The child's half of the core's `Supervisor`.
import type { CallMessage, ReplyMessage } from '#shared/api/calls';
import { FiveleafError, toProblem } from '#shared/model/errors';

/** How long a clean stop may take before the child exits anyway. */
const STOP_MS = 5_000;

export type ChildMessage<Event> = ReplyMessage | { event: Event };

export interface ChildScript {
  /** Answers every call except `ping`. */
  handle(call: CallMessage): Promise<unknown>;
  /** Runs before the child exits. It may be cut short, so nothing may depend on it to reach the disk. */
  stop(): Promise<unknown>;
  /** Puts an unexpected error into words for the log. */
  describe(error: unknown): string;
}

/** Writes a line to the core's log. */
export function logToCore(message: string): void {
  process.stderr.write(`${message}\n`);
}

export function sendToCore<Event>(message: ChildMessage<Event>): void {
  // The empty callback swallows the error that `send` gives if the channel has just closed.
  if (process.connected) process.send?.(message, () => undefined);
}

/** Answers the core's calls until the channel to the core closes, and then ends the process. */
export function answerCalls({ handle, stop, describe }: ChildScript): void {
  async function exit(): Promise<void> {
    setTimeout(() => process.exit(), STOP_MS);
    await stop().catch((error: unknown) => logToCore(describe(error)));
    process.exit();
  }

  process.on('message', (call: CallMessage) => {
    (call.method === 'ping' ? Promise.resolve() : handle(call)).then(
      (result) => sendToCore({ id: call.id, result: result ?? null }),
      (error: unknown) => {
        if (!(error instanceof FiveleafError)) logToCore(`${call.method} failed: ${describe(error)}`);
        sendToCore({ id: call.id, error: toProblem(error) });
      },
    );
  });
  process.once('disconnect', () => void exit());
  process.once('SIGTERM', () => void exit());
  // The core reads this pipe. If the core is killed, writing to it must not cut the stop short.
  process.stderr.on('error', () => undefined);
  if (!process.connected) void exit();
}
