import type { SignedMessage } from '@libp2p/gossipsub';
import type { Libp2p } from '@libp2p/interface';
import { base64url } from 'multiformats/bases/base64';
import { endpointOf } from '../network/peer-address';
import type { Topics } from '../network/topics';
import type { Commands } from './call';

/** Kubo drops a larger message, and the stream that it came on. */
const MAX_MESSAGE_BYTES = 1024 * 1024 - 1024;

function encodeTopic(topic: string): string {
  return base64url.encode(Buffer.from(topic));
}

function decodeTopic(text: string): string {
  return Buffer.from(base64url.decode(text)).toString();
}

function encodeMessage({ from, data, sequenceNumber, topic }: SignedMessage): object {
  const seqno = Buffer.alloc(8);
  seqno.writeBigUInt64BE(BigInt.asUintN(64, sequenceNumber));
  return {
    from: from.toString(),
    data: `${base64url.prefix}${Buffer.from(data).toString('base64url')}`,
    seqno: base64url.encode(seqno),
    topicIDs: [encodeTopic(topic)],
  };
}

export function networkCommands(node: Libp2p, topics: Topics): Commands {
  return {
    'pubsub/sub'(call) {
      const topic = decodeTopic(call.arg());
      return { subscribe: (send) => topics.subscribe(topic, (message) => send(encodeMessage(message))) };
    },

    async 'pubsub/pub'(call) {
      await topics.publish(decodeTopic(call.arg()), (await call.upload(MAX_MESSAGE_BYTES)).bytes);
      return undefined;
    },

    'pubsub/ls': () => ({ json: { Strings: topics.list().map(encodeTopic) } }),

    'pubsub/peers': (call) => ({ json: { Strings: topics.peers(call.args().map(decodeTopic)[0]).map(String) } }),

    'swarm/peers'() {
      const peers = node
        .getConnections()
        .map(({ remoteAddr, remotePeer }) => ({ Addr: endpointOf(remoteAddr), Peer: remotePeer.toString() }));
      return { json: { Peers: peers } };
    },

    // There is no router to announce to: peers ask those whom they are connected to.
    'routing/provide': () => ({ lines: [] }),

    // pkc-js asks for the gateway's address after each publish, and does without.
    config() {
      throw new Error('this node has no config');
    },
  };
}
