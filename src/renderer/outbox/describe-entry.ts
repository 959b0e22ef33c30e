import { tokenizePost } from '#shared/markup/dialects';
import { excerpt } from '#shared/markup/excerpt';
import type { OutboxEntry } from '#shared/model/outbox';
import { WEB_HOST_FACTS } from '#shared/posting/file-hosts';
import { MODERATION_WORDING } from '../moderation/moderations';

function nounOf({ action, target }: OutboxEntry): string {
  if (action.kind === 'post') return target.thread ? 'reply' : 'thread';
  if (action.kind === 'edit') return 'edit';
  return action.kind === 'delete'
    ? 'deletion'
    : `request to ${MODERATION_WORDING[action.moderation].label.toLowerCase()}`;
}

export function headlineOf(entry: OutboxEntry): string {
  const { status, action } = entry;
  const noun = nounOf(entry);
  switch (status.state) {
    case 'sending':
      return `Sending your ${noun}…`;
    case 'uploading':
      return `Uploading your ${noun}’s file to ${WEB_HOST_FACTS[status.host].name}…`;
    case 'challenge':
      return `Your ${noun} is waiting for the answer to a challenge.`;
    case 'pending':
      return `Your ${noun} is awaiting a moderator’s approval.`;
    case 'accepted':
      if (action.kind !== 'post') return `The board accepted your ${noun}.`;
      return status.number === undefined ? `Your ${noun} is posted.` : `Your ${noun} is posted as No.${status.number}.`;
    case 'refused':
      return `The board refused your ${noun}.`;
    case 'unsent':
      return `Your ${noun} was not sent.`;
    case 'unconfirmed':
      return `Your ${noun} is unconfirmed.`;
    default:
      return status satisfies never;
  }
}

/** A label for an entry's post: its subject, or else the start of its text, its file's name or its link. */
export function contentOf({ action }: OutboxEntry): string | undefined {
  if (action.kind === 'edit') return excerpt(tokenizePost(action), 200);
  if (action.kind !== 'post') return undefined;
  const { subject, text, file, link } = action.draft;
  return subject || excerpt(tokenizePost({ text }), 200) || (file?.name ?? link);
}
