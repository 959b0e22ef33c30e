import type { Libp2p } from '@libp2p/interface';
import { decodeTopic, encodeMessage, encodeTopic, MAX_MESSAGE_BYTES } from '../../pubsub-wire';
import type { Announcer } from '../../services/announcer';
import { parseCid } from '../../block-format';
import { endpointOf } from '../network/peer-address';
import type { Topics } from '../network/topics';
import type { RpcCommands } from '../../rpc-server/call';

export function networkCommands(node: Libp2p, topics: Topics, announcer: Announcer): RpcCommands {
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

    'routing/provide'(call) {
      announcer.add(call.args().map(parseCid));
      return { lines: [] };
    },

    // pkc-js asks for the gateway's address after each publish, and carries on if the call fails.
    config() {
      throw new Error('this node has no config');
    },
  };
}
