import { encode } from 'cborg';
import { FiveleafError } from '#shared/model/errors';
import type { IpfsEngine } from '../ipfs/engine';
import { KuboApi } from '../ipfs/kubo/api';
import { encodeTopic } from '../ipfs/pubsub-wire';
import type { BoardRecord } from './board-record';
import { sealedLine, type Line } from './line';
import { TopicListeners } from './topic-listeners';

const listenersOf = new WeakMap<IpfsEngine, TopicListeners>();

export function topicOf({ pubsubTopic }: BoardRecord): string {
  if (pubsubTopic) return pubsubTopic;
  throw new FiveleafError('refused', 'This board is read-only: it takes no posts, deletions or moderations.');
}

/** A line to a board through its pubsub topic, by the Kubo RPC that every engine answers. */
export function pubsubLine(engine: IpfsEngine, board: BoardRecord): Line {
  const topic = topicOf(board);
  const api = new KuboApi(engine.rpc.url, engine.rpc.authorization);
  const listeners = listenersOf.get(engine) ?? new TopicListeners(api);
  listenersOf.set(engine, listeners);
  return sealedLine(board, {
    losesMessages: true,
    listen: (hear, signal) => listeners.listen(topic, hear, signal),
    async send(message, signal) {
      // The peer or the provider that carried the last message may have gone while the user was answering.
      await engine.whenTopicHasPeer(topic, signal);
      await api.bytes('pubsub/pub', { arg: encodeTopic(topic) }, { file: encode(message), signal });
    },
  });
}
