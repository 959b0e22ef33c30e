import { randomBytes } from 'node:crypto';
import { FiveleafError } from '#shared/model/errors';
import type { BoardRef } from '#shared/model/refs';
import type { Services } from '../../services';
import { storeUpload } from '../../media/uploads';
import { shareUpload } from '../../posting/attachment';
import { nowInSeconds } from '#common/async/deadlines';
import { describeForLog } from '#common/disk/log';
import type { PostSubmission, Publisher, Submission } from '../../sites/sender';
import type { PostRecord } from '#common/records';
import { SAMPLE_BOARD, type SamplePost, type SampleThread } from './content';
import { drawPicture } from './draw-picture';

/** Posts to the new board like anyone else, but under a key that is then thrown away: none of it is the user's own. */
class SamplePoster {
  readonly #services: Services;
  readonly #ref: BoardRef;
  readonly #publisher: Publisher;
  readonly #stranger = randomBytes(32).toString('base64');

  constructor(services: Services, ref: BoardRef, publisher: Publisher) {
    this.#services = services;
    this.#ref = ref;
    this.#publisher = publisher;
  }

  async postThread(thread: SampleThread): Promise<void> {
    const op = await this.#post(thread, [], thread.subject);
    const posts = [op];
    for (const reply of thread.replies) posts.push(await this.#post(reply, posts));
    if (!thread.pinned) return;
    const owner = this.#services.store.identities.current.privateKey;
    await this.#send({ kind: 'moderate', moderation: 'pin', postId: op.id, timestamp: nowInSeconds() }, owner);
  }

  /** `earlier` is the thread so far, which `>>{n}` in the text counts into. */
  async #post(sample: SamplePost, earlier: PostRecord[], subject?: string): Promise<PostRecord> {
    const quotes = new Set<string>();
    const text = sample.text.replace(/>>\{(\d+)\}/g, (marker, index: string) => {
      const quoted = earlier[Number(index)];
      if (quoted) quotes.add(quoted.id);
      return quoted ? `>>${quoted.number}` : marker;
    });
    const holder = `sample/${randomBytes(8).toString('hex')}`;
    const file = sample.picture && (await this.#share(holder, sample.picture));
    const fields = {
      thread: earlier[0]?.id,
      subject,
      text,
      file,
      spoiler: sample.spoiler ?? false,
      quotes: [...quotes],
    };
    const post = await this.#send({ kind: 'post', timestamp: nowInSeconds(), ...fields }, this.#stranger);
    // The board has made its own copy.
    if (file) await this.#publisher.unshareFile(holder);
    if (!post) throw new Error('The sample board did not return the post.');
    return post;
  }

  async #share(holder: string, { name, svg }: NonNullable<SamplePost['picture']>): Promise<PostSubmission['file']> {
    const { files } = this.#services;
    const upload = await storeUpload(files, name, await drawPicture(svg));
    return shareUpload(this.#services, this.#publisher, holder, upload);
  }

  async #send(submission: Submission, author: string): Promise<PostRecord | undefined> {
    const ask = (): Promise<never> => Promise.reject(new Error('The sample board has no challenge.'));
    const verdict = await this.#publisher.send(this.#ref.board, submission, author, {
      ask,
      signal: new AbortController().signal,
    });
    if (verdict.outcome === 'accepted') return verdict.post;
    throw new FiveleafError('refused', `The sample board could not be filled. ${verdict.reason}`);
  }
}

/** Hosts a new board, and returns once its first thread is up. The others follow by themselves. */
export async function createSampleBoard(services: Services): Promise<BoardRef> {
  const { title, description, threads } = SAMPLE_BOARD;
  const ref = await services.hosted.create({ title, description, challenge: 'none' });
  const { site, publisher } = services.sites.forPosting(ref);
  const first = Promise.withResolvers<void>();

  async function fill(): Promise<void> {
    const poster = new SamplePoster(services, ref, publisher);
    await site.refresh(ref);
    // The last to be posted ends up on top, so they go in backwards.
    for (const thread of [
      ...threads.filter(({ pinned }) => pinned),
      ...threads.filter(({ pinned }) => !pinned).reverse(),
    ]) {
      await poster.postThread(thread);
      first.resolve();
    }
  }

  fill()
    .catch((error: unknown) => {
      services.log(describeForLog(error));
      first.reject(error);
    })
    .finally(site.follow(ref));
  await first.promise;
  return ref;
}
