import { randomBytes } from 'node:crypto';
import { DEFAULT_BRAKES } from '#shared/model/brakes';
import { FiveleafError } from '#shared/model/errors';
import type { BoardRef } from '#shared/model/refs';
import type { MediaFiles } from '../../media/media-files';
import { storeUpload } from '../../media/uploads';
import { shareUpload } from '../../posting/attachment';
import { nowInSeconds } from '#common/async/deadlines';
import { describeForLog, type Log } from '#common/disk/log';
import type { PostSubmission, Submission } from '#common/submission';
import type { PeerSupervisor } from '../../processes/peer-supervisor';
import type { Sender } from '../../sites/sender';
import type { PostRecord } from '#common/records';
import type { Sites } from '../../sites/site';
import type { Store } from '../../store/store';
import type { HostedBoards } from '../hosted-boards';
import { SAMPLE_BOARD, type SamplePost, type SampleThread } from './content';
import { svgToJpeg } from '#common/pictures/draw-svg';

export interface SampleBoardParts {
  store: Store;
  files: MediaFiles;
  sites: Sites;
  hosted: HostedBoards;
  peer: PeerSupervisor;
  log: Log;
}

/** Posts to the new board like anyone else, but under a key that is then thrown away: none of it is the user's own. */
class SamplePoster {
  readonly #parts: SampleBoardParts;
  readonly #ref: BoardRef;
  readonly #sender: Sender;
  readonly #stranger = randomBytes(32).toString('base64');

  constructor(parts: SampleBoardParts, ref: BoardRef, sender: Sender) {
    this.#parts = parts;
    this.#ref = ref;
    this.#sender = sender;
  }

  async postThread(thread: SampleThread): Promise<void> {
    const op = await this.#post(thread, [], thread.subject);
    const posts = [op];
    for (const reply of thread.replies) posts.push(await this.#post(reply, posts));
    if (!thread.pinned) return;
    const owner = this.#parts.store.identities.current.privateKey;
    await this.#send({ kind: 'moderate', moderation: 'pin', postId: op.id, timestamp: nowInSeconds() }, owner);
  }

  /** Sends one sample post. `earlier` is the thread so far, and `>>{n}` in the text quotes `earlier[n]`. */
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
    // The board has copied the file, so this node need not share it any longer.
    if (file) await this.#sender.unshareFile(holder);
    if (!post) throw new Error('The sample board did not return the post.');
    return post;
  }

  async #share(holder: string, { name, svg }: NonNullable<SamplePost['picture']>): Promise<PostSubmission['file']> {
    const { files } = this.#parts;
    const upload = await storeUpload(files, name, await svgToJpeg(svg));
    return shareUpload(this.#parts, this.#sender, holder, upload);
  }

  async #send(submission: Submission, author: string): Promise<PostRecord | undefined> {
    const ask = (): Promise<never> => Promise.reject(new Error('The sample board has no challenge.'));
    const verdict = await this.#sender.send(this.#ref.board, submission, author, {
      ask,
      signal: new AbortController().signal,
    });
    if (verdict.outcome === 'accepted') return verdict.post;
    throw new FiveleafError('refused', `The sample board could not be filled. ${verdict.reason}`);
  }
}

/** Hosts a new board, and returns once its first thread is posted. The other threads are posted in the background. */
export async function createSampleBoard(parts: SampleBoardParts): Promise<BoardRef> {
  const { title, description, threads } = SAMPLE_BOARD;
  const ref = await parts.hosted.create({ title, description, challenge: 'none' });
  const { site, sender } = parts.sites.forPosting(ref);
  const first = Promise.withResolvers<void>();

  async function fill(): Promise<void> {
    const poster = new SamplePoster(parts, ref, sender);
    await site.refresh(ref);
    // The last thread posted ends up on top, so the threads are posted in reverse.
    for (const thread of [
      ...threads.filter(({ pinned }) => pinned),
      ...threads.filter(({ pinned }) => !pinned).reverse(),
    ]) {
      await poster.postThread(thread);
      first.resolve();
    }
    // The brakes come last, since they would hold the sample's own posts.
    await parts.peer.call('setBrakes', { board: ref.board, brakes: DEFAULT_BRAKES });
  }

  fill()
    .catch((error: unknown) => {
      parts.log(describeForLog(error));
      first.reject(error);
    })
    .finally(site.follow(ref));
  await first.promise;
  return ref;
}
