import type { ApiEvent } from '#shared/api/events';
import type { FilterRule } from '#shared/model/filter';
import type { BoardRef } from '#shared/model/refs';
import { BOARD, noisyPicture, TestLibrary, threadOf } from './library';
import { Filters } from '../../../src/main/core/reading/filters/filters';
import { identifyMedia } from '../../../src/main/core/media/formats/identify';
import { Emitter } from '#common/async/emitter';
import type { FileRecord, PostRecord } from '#common/records';
import { mediaIdOf } from '../../../src/main/core/store/media-index';
import { startApi, type ApiServer } from '../../../src/main/core/library/chan-api/server';

/** A real library, and the API serving it on loopback. */
export class TestApi extends TestLibrary {
  readonly events = new Emitter<ApiEvent>();
  readonly filters = new Filters(this.store, this.events);
  readonly logged: string[] = [];
  readonly log = (line: string): void => void this.logged.push(line);
  #server: ApiServer | undefined;

  get url(): string {
    return this.#server?.url ?? '';
  }

  /** Starts the API's server, or restarts it. */
  async start(): Promise<this> {
    await this.#server?.close();
    this.#server = await startApi(this, '127.0.0.1', 0);
    return this;
  }

  async end(): Promise<void> {
    await this.#server?.close();
    this.remove();
  }

  /** Stores and saves a thread, and returns its row id. */
  save(op: PostRecord, replies: PostRecord[] = [], board: BoardRef = BOARD): number {
    const { boards, threadWriter, saved } = this.store;
    threadWriter.imported(boards.ensure(board), threadOf(op), replies);
    const id = saved.idOf({ ...board, thread: op.id }) ?? NaN;
    saved.add(id, 'full');
    return id;
  }

  /** Makes a picture and stores it in the media folder. */
  async picture(name: string, thumbnailOnly = false): Promise<{ record: FileRecord; bytes: Buffer }> {
    const [url, bytes] = [`https://pictures.test/b/${name}`, await noisyPicture(300)];
    await this.files.add(mediaIdOf(url), bytes, await identifyMedia(bytes), thumbnailOnly);
    return { record: { url, name, kind: 'image', spoiler: false }, bytes };
  }

  filter(kind: FilterRule['kind'], value: string, fields: Partial<FilterRule> = {}): number {
    return this.filters.save({ kind, value, action: 'hide', withReplies: false, enabled: true, ...fields }).id;
  }

  get(path: string, headers: Record<string, string> = {}): Promise<Response> {
    return fetch(this.url + path, { headers });
  }

  async status(path: string, headers?: Record<string, string>): Promise<number> {
    const response = await this.get(path, headers);
    await response.arrayBuffer();
    return response.status;
  }

  async text(path: string): Promise<string> {
    const response = await this.get(path);
    if (!response.ok) throw new Error(`${path} gave ${response.status}. ${this.logged.join('\n')}`);
    return response.text();
  }
}
