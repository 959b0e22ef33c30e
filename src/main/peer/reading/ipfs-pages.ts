import type { Moved } from '#common/async/headway';
import type { IpfsEngine } from '../ipfs/engine';
import { parseJson, RECORD_BYTES } from '../wire/board-record';
import type { BoardCopy, FetchedPage, PageRequest, PageSource } from './board-source';

/** The most folders of post updates to search. A normal board has four, by the age of the thread. */
const MOST_FOLDERS = 8;

/** A board's pages and updates, as this node's IPFS engine gets them. */
export abstract class IpfsPages implements PageSource {
  abstract readonly copy: BoardCopy | undefined;
  protected readonly engine: IpfsEngine;

  constructor(engine: IpfsEngine) {
    this.engine = engine;
  }

  async fetchPage({ cid, maxBytes }: PageRequest, signal: AbortSignal, moved?: Moved): Promise<FetchedPage> {
    const bytes = await this.engine.readFile(cid, { maxBytes, signal, moved });
    return { json: parseJson(bytes), bytes: bytes.length };
  }

  findThread(cid: string, signal: AbortSignal): Promise<unknown>[] {
    const options = { maxBytes: RECORD_BYTES, signal };
    const folders = Object.values(this.copy?.record.postUpdates ?? {}).slice(0, MOST_FOLDERS);
    return folders
      .map((folder) => `${folder}/${cid}/update`)
      .flatMap((path) => [this.engine.readFile(path, options), ...this.engine.askGateways(path, options)])
      .map(async (update) => ({
        commentUpdate: parseJson(await update),
        comment: parseJson(await this.engine.readFile(cid, options)),
      }));
  }
}
