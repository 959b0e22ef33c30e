import { setTimeout as delay } from 'node:timers/promises';
import sharp from 'sharp';
import { uploadFile } from '../../../src/main/cli/upload-file';
import type { ApiClient } from '../../../src/shared/api/client';
import { FiveleafError } from '../../../src/shared/model/errors';
import { isUnderway, type Moderation, type OutboxEntry } from '../../../src/shared/model/outbox';
import type { Target, ThreadRef } from '../../../src/shared/model/refs';
import { draftOf } from '../../support/api';
import type { FiveleafNode } from '../../support/node';

const POLL_MS = 50;

/** A user at one node, who finishes each action as a person would: by what the draft and the outbox show. */
export class User {
  #api: Promise<ApiClient>;

  constructor(
    readonly name: string,
    readonly node: FiveleafNode,
  ) {
    this.#api = node.api();
  }

  /** Kills the core and not its peer, which has to notice that by itself, and starts the program again. */
  async killCore() {
    const restarted = Promise.withResolvers<ApiClient>();
    this.#api = restarted.promise;
    await this.node.killCore();
    restarted.resolve((await this.node.serve()).api());
    await this.#api;
  }

  /** Retries `work` for as long as it fails as `unreachable`. Any other error fails the test. */
  async persist<T>(work: (api: ApiClient) => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await work(await this.#api);
      } catch (error) {
        if (!(error instanceof FiveleafError && error.code === 'unreachable')) throw error;
        await delay(POLL_MS);
      }
    }
  }

  /** Returns the post's id once the board has accepted it. */
  async post(target: Target, text: string, colour?: string): Promise<string> {
    const file = colour === undefined ? undefined : await this.#upload(colour);
    const draft = draftOf(text, { file });
    await this.persist((api) => api.call('draft.save', { target, draft }));
    await this.persist(async (api) => {
      const [entries, stored] = await Promise.all([api.call('outbox.list', {}), api.call('draft.get', target)]);
      // The core empties a draft once the board has accepted it. If it loses a draft instead, the post
      // will be found missing.
      if (stored.text !== '')
        await this.#seeThrough(api, entries[0] ?? (await api.call('outbox.post', { target, draft })));
    });
    return this.persist(async (api) => {
      const { threads } = await api.call('board.get', target);
      const posts = target.thread
        ? (await api.call('thread.get', target as ThreadRef)).posts
        : threads.map(({ op }) => op);
      const id = posts.find((post) => post.text === text)?.id;
      if (id) return id;
      await api.call('board.refresh', target);
      throw new FiveleafError('unreachable', `${text} is not shown yet.`);
    });
  }

  async moderate({ site, board }: Target, postId: string, moderation: Moderation) {
    await this.persist(async (api) =>
      this.#seeThrough(api, await api.call('outbox.moderate', { site, board, postId, moderation })),
    );
  }

  async #seeThrough(api: ApiClient, { key, action }: OutboxEntry) {
    for (;;) {
      const status = (await api.call('outbox.list', {})).find((entry) => entry.key === key)?.status;
      if (!status) return;
      if (status.state === 'refused') {
        // A purge is refused if an earlier try went through. If none did, the soak's last check finds
        // the post still there.
        const isPurge = action.kind === 'moderate' && action.moderation === 'purge';
        if (!isPurge) throw new Error(`${this.name} was refused: ${status.reason}`);
        await api.call('outbox.cancel', { key });
      } else if (!isUnderway(status)) {
        await api.call('outbox.retry', { key }).catch((error: FiveleafError) => {
          if (error.code !== 'not-found') throw error;
        });
      }
      await delay(POLL_MS);
    }
  }

  async #upload(background: string) {
    const picture = await sharp({ create: { width: 320, height: 240, channels: 3, background } })
      .png()
      .toBuffer();
    return this.persist(() =>
      uploadFile(this.node.contact as never, { name: 'picture.png', bytes: new Uint8Array(picture) }).catch((error) => {
        throw error instanceof TypeError ? new FiveleafError('unreachable', error.message) : error;
      }),
    );
  }
}
