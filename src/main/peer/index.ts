// The peer process. The core starts it, and it stops when its channel to the core closes.
import type { CallMessage } from '#shared/api/calls';
import { answerCalls, logToCore, sendToCore } from '#common/answer-calls';
import type { PeerConfig, PeerHandlers } from '#common/peer-protocol';
import { describePkcError } from './pkc';
import { startPeer, type Peer } from './start-peer';

let peer: Promise<Peer> | undefined;

async function handle({ method, params }: CallMessage): Promise<unknown> {
  if (method === 'start') {
    await (peer = startPeer(params as PeerConfig, (event) => sendToCore({ event }), logToCore));
    return null;
  }
  if (!peer) throw new Error(`${method} was called before start.`);
  const handler = (await peer).handlers[method as keyof PeerHandlers] as (params: unknown) => unknown;
  return handler(params);
}

// pkc-js rethrows some failures in promises that nobody awaits.
process.on('unhandledRejection', (error) => logToCore(`Unhandled: ${describePkcError(error)}`));
answerCalls({ handle, stop: async () => (await peer)?.stop(), describe: describePkcError });
