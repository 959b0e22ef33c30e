import { FiveleafError } from '#shared/model/errors';
import type { OutboxEntry, OutboxStatus } from '#shared/model/outbox';
import type { CoreConnection } from '#common/launch/core-connection';
import { Answerer, type AnswerOptions } from './answer-challenges';
import { showUpload } from './upload-progress';

export type Accepted = Extract<OutboxStatus, { state: 'accepted' | 'pending' }>;

const UNCONFIRMED = 'The board may have it all the same. The same command again will not send it twice.';

/** Starts an outbox entry, answers its challenges, and returns once the board has taken it. Otherwise it throws. */
export async function sendAndWait(
  { api, closed }: CoreConnection,
  start: () => Promise<OutboxEntry>,
  options: AnswerOptions = {},
): Promise<Accepted> {
  const outcome = Promise.withResolvers<Accepted>();
  const early: OutboxEntry[] = [];
  const answerer = new Answerer(options);
  let key: string | undefined;
  let isUploading = false;

  // A core that outlives this command would otherwise finish the upload, and post.
  function cancelUpload(): void {
    if (key !== undefined) api.call('outbox.cancel', { key }).catch(outcome.reject);
  }

  function followUpload(status: OutboxStatus): void {
    const upload = status.state === 'uploading' ? status : undefined;
    if (upload && !isUploading) process.once('SIGINT', cancelUpload);
    if (!upload) process.off('SIGINT', cancelUpload);
    if (upload || isUploading) showUpload(upload);
    isUploading = upload !== undefined;
  }

  function react(entry: OutboxEntry): void {
    const { status } = entry;
    if (entry.key !== key) return;
    followUpload(status);
    if (status.state === 'sending' || status.state === 'uploading') return;
    if (status.state === 'accepted' || status.state === 'pending') return outcome.resolve(status);
    // A failed entry is dropped from the outbox. Nothing is lost, since its text came from the command line.
    const giveUp = (error: unknown): void => {
      outcome.reject(error);
      api.call('outbox.cancel', { key: entry.key }).catch(() => undefined);
    };
    if (status.state === 'challenge') {
      answerer
        .answer(status.challenges)
        .then((given) => api.call('outbox.answer', { key: entry.key, answers: given }))
        .catch(giveUp);
    } else if (status.state === 'unconfirmed')
      outcome.reject(new FiveleafError('unreachable', `${status.reason} ${UNCONFIRMED}`));
    else
      giveUp(new FiveleafError('refused', `${status.state === 'refused' ? 'Refused' : 'Not sent'}: ${status.reason}`));
  }

  const stopListening = api.onEvent((event) => {
    if (event.type === 'outbox-dropped' && event.key === key)
      outcome.reject(new FiveleafError('conflict', 'It was cancelled.'));
    if (event.type !== 'outbox') return;
    if (key === undefined) early.push(event.entry);
    else react(event.entry);
  });
  try {
    const entry = await start();
    key = entry.key;
    react(early.findLast((each) => each.key === key) ?? entry);
    void closed.then(() => outcome.reject(new FiveleafError('unreachable', `Fiveleaf’s core stopped. ${UNCONFIRMED}`)));
    return await outcome.promise;
  } finally {
    stopListening();
    answerer.close();
    process.off('SIGINT', cancelUpload);
  }
}
