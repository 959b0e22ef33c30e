import path from 'node:path';
import { startEmbeddedEngine } from '../src/main/peer/ipfs/embedded';
import { FollowedBoard } from '../src/main/peer/reading/followed-board';
import { RemoteBoard } from '../src/main/peer/reading/remote-board';

export interface Reader {
  /** How many threads' replies it has read, counting a thread again each time that it changes. */
  threadsRead: number;
  stop(): Promise<void>;
}

const ignore = (): void => undefined;

/** Fiveleaf's own reader on an IPFS node of its own, without a core, so that fifty fit into one process. */
export async function startReader(folder: string, peer: string, board: string): Promise<Reader> {
  const engine = await startEmbeddedEngine({
    folder: path.join(folder, 'ipfs'),
    network: 'local',
    peers: [peer],
    onNetworkChange: ignore,
    log: ignore,
  });
  const source = new RemoteBoard(engine, board);
  const reader: Reader = {
    threadsRead: 0,
    async stop() {
      followed.stop();
      await source.close();
      await engine.stop();
    },
  };
  const followed = new FollowedBoard({
    source,
    explainSilence: () => '',
    emit: (event) => (reader.threadsRead += Number(event.type === 'replies' && event.revision !== undefined)),
  });
  return reader;
}
