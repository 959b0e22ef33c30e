// The peer process. The core starts it, and it stops when its channel to the core closes.
import type { CallMessage } from '#shared/api/calls';
import { FiveleafError, toProblem } from '#shared/model/errors';
import { describePkcError } from './pkc/problems';
import type { PeerConfig, PeerHandlers, PeerMessage } from '#common/peer-protocol';
import { startPeer, type Peer } from './start-peer';

/** Everything is on disk at all times, so an orderly stop is a courtesy that may be cut short. */
const STOP_MS = 5_000;

let peer: Promise<Peer> | undefined;

function log(message: string): void {
  process.stderr.write(`${message}\n`);
}

function send(message: PeerMessage): void {
  // The callback takes the error of a channel that has just closed.
  if (process.connected) process.send?.(message, () => undefined);
}

async function handle({ method, params }: CallMessage): Promise<unknown> {
  if (method === 'start') {
    await (peer = startPeer(params as PeerConfig, (event) => send({ event }), log));
    return null;
  }
  if (!peer) throw new Error(`${method} was called before start.`);
  const handler = (await peer).handlers[method as keyof PeerHandlers] as (params: unknown) => unknown;
  return (await handler(params)) ?? null;
}

async function stop(): Promise<void> {
  setTimeout(() => process.exit(), STOP_MS);
  await peer?.then((started) => started.stop()).catch((error: unknown) => log(describePkcError(error)));
  process.exit();
}

process.on('message', (call: CallMessage) => {
  handle(call).then(
    (result) => send({ id: call.id, result }),
    (error: unknown) => {
      if (!(error instanceof FiveleafError)) log(`${call.method} failed: ${describePkcError(error)}`);
      send({ id: call.id, error: toProblem(error) });
    },
  );
});
process.once('disconnect', () => void stop());
process.once('SIGTERM', () => void stop());
// pkc-js rethrows some failures in promises that nobody awaits.
process.on('unhandledRejection', (error) => log(`Unhandled: ${describePkcError(error)}`));
// The core reads this pipe. If the core is killed, writing to it must not cut the stop short.
process.stderr.on('error', () => undefined);
if (!process.connected) void stop();
