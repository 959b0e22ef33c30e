import { decode, encode } from 'cborg';
import { FiveleafError } from '#shared/model/errors';
import type { IpfsEngine } from '../ipfs/engine';
import { KuboApi } from '../ipfs/kubo/api';
import { encodeTopic, jsonLines } from '../ipfs/pubsub-wire';
import type { BoardRecord } from '../wire/board-record';
import { sealedLine, type Line } from './line';

export function topicOf({ pubsubTopic }: BoardRecord): string {
  if (pubsubTopic) return pubsubTopic;
  throw new FiveleafError('refused', 'This board is read-only: it takes no posts, deletions or moderations.');
}

function messageIn(line: object): unknown {
  try {
    return 'data' in line && typeof line.data === 'string' && decode(Buffer.from(line.data.slice(1), 'base64url'));
  } catch {
    return undefined;
  }
}

/** Through the board's pubsub topic, by the RPC that every engine answers. */
export function pubsubLine(engine: IpfsEngine, board: BoardRecord): Line {
  const topic = topicOf(board);
  const api = new KuboApi(engine.rpc.url, engine.rpc.authorization);
  const query = { arg: encodeTopic(topic) };
  return sealedLine(board, {
    losesMessages: true,
    async listen(hear, signal) {
      const stream = await api.open('pubsub/sub', query, { signal });
      const relay = async (): Promise<void> => {
        for await (const line of jsonLines(stream)) hear(messageIn(line));
      };
      // The stream ends with an error when the exchange is over.
      relay().catch(() => undefined);
    },
    async send(message, signal) {
      // The peer or the provider that carried the last message may have gone while the user was answering.
      await engine.whenTopicHasPeer(topic, signal);
      await api.bytes('pubsub/pub', query, { file: encode(message), signal });
    },
  });
}
