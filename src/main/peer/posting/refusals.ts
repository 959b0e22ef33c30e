import type { Verdict } from '#common/submission';

type Refusal = Extract<Verdict, { outcome: 'refused' }>;

const FORGOTTEN = /^Received a challenge answer without|did not receive a challenge answer within/;
const UPDATE = 'Look for a newer Fiveleaf, or tell the board’s owner.';

/**
 * Boards refuse with pkc-js's sentences, which are written for programmers, so they are reworded. The first match
 * counts.
 */
const REFUSALS: [RegExp, string, Refusal['cause']?][] = [
  [/^Comment\w* is duplicated$/, 'The board has this already. Change the post to send another.', 'duplicate'],
  [
    /^Timestamp of publication is either/,
    'This computer’s clock and the board’s are more than five minutes apart. Check the date and time here, and send it again.',
    'expired',
  ],
  [
    /has no communityName|^The communityName field of publication does not match/,
    'The board’s name has changed since it was read. Wait a minute for its new record, and send it again.',
    'name',
  ],
  [
    /^The communityPublicKey field of publication/,
    'The board now goes by another key. Open it again by its name or its code, and send it from there.',
  ],
  [/^Author is banned$/, 'You are banned from this board. Wait for the ban to end, or ask its moderators.'],
  [
    /^The post of this publication has been locked/,
    'The thread is locked. Only its moderators can reopen it, so post in another.',
  ],
  [/^The post of this publication has been archived/, 'The thread is archived. Start a new one.'],
  [
    /^The parent of this publication does not exist|attempting to (edit|moderate) a comment that does not exist/,
    'The board has no such post. It may have been purged, so reload the board and choose another.',
    'missing',
  ],
  [
    /^The (parent|post) of this publication has been deleted/,
    'That post or its thread has been deleted. Post in another thread.',
  ],
  [
    /^The (parent|post) of this publication has been removed/,
    'That post or its thread has been removed by a moderator. Post in another thread.',
  ],
  [/under a pending comment/, 'That post still waits for a moderator. Try again once it is approved.'],
  [/under a disapproved comment/, 'A moderator has rejected that post. Post in another thread.'],
  [/size is over 40kb/, 'The post is larger than the board’s limit of 40,000 bytes. Shorten it, or split it in two.'],
  [/surrogate/i, 'The text has half of a character, as a cut emoji leaves. Delete that, and send it again.'],
  [
    /^One or more quoted CIDs/,
    'A post that you quote is gone, or not approved yet. Take that quote out, and send it again.',
  ],
  [
    /timestamp is earlier than its parent/,
    'This computer’s clock is behind that post’s. Wait a few minutes, and send it again.',
  ],
  [/has no content, link or title|has no content/i, 'The post is empty. Write something or attach a file.'],
  [
    /requires a (post with a )?link pointing to media/,
    'The board wants a picture, video or audio file here. Attach one, or link to one.',
  ],
  [/include a valid \.link|contain an invalid \.link/, 'The board wants a file or an https link here. Add one.'],
  [/not allow embedding/, 'The board allows no pictures, video or audio inside the text. Take those links out.'],
  [/not allow.{0,60} spoilers/, 'The board allows no spoilers here. Turn Spoiler off.'],
  [
    /not allow (comments|replies) with (image|video|audio) links/,
    'The board does not allow this kind of file here. Remove it, or attach another kind.',
  ],
  [/noReplyLinks|not allow replies with (any )?links/, 'The board allows no file or link in a reply. Remove it.'],
  [/^Post flairs are required/, 'The board wants a flag or a tag on this post. Choose one.'],
  [/^Post flairs? (are not allowed|must be from)/, 'The board has no such flag or tag. Choose another, or none.'],
  [
    /^Author flairs are required/,
    'The board wants an author’s flair, which Fiveleaf cannot add. Use another client for it.',
  ],
  [/noArchive/, 'This board has archiving switched off. Lock or purge the thread instead.'],
  [/^Can't (lock|archive) replies/, 'Only a thread can be locked or archived. Choose its opening post.'],
  [
    /not being the original author/,
    'Only the author of a post can edit or delete it. Switch to the identity that wrote it.',
  ],
  [/signer is not a mod/, 'Only the board’s moderators can do that. Switch to an identity that is on its staff.'],
  [/approve.{0,60} not pending/i, 'That post is not waiting for approval. Reload the queue.'],
  [
    /^Comment edits are disabled/,
    'This board lets nobody edit or delete their own posts. Its moderators can remove one.',
  ],
  [FORGOTTEN, 'The board has forgotten its challenge; it may have restarted. Send the post again.'],
  [/disk is full|no space left/, 'The disk of the board’s host is full. Try again later.'],
  [/^Signature of publication is invalid|signedPropertyNames/, `The board does not accept the signature. ${UPDATE}`],
  [
    /author(\.| domain| name| has| is an empty)|^Author flairs? (are not|must)/i,
    `The board does not accept how the author is given. Try without a name. ${UPDATE}`,
  ],
  [
    /^request\.|deprecated|reserved field|key named like|invalid (schema|json)|failed to decrypt|has no (editable|moderation) field|(defining |reply\.)postCid|can have quotedCids/,
    `The board cannot read what Fiveleaf sent. ${UPDATE}`,
  ],
];

/** The board no longer has the exchange that an answer was for: it is over, or the host has restarted. */
export function isForgotten(reason: string | undefined): boolean {
  return FORGOTTEN.test(reason ?? '');
}

export function refusalOf(reason: string | undefined, challengeErrors: Record<string, string> | undefined): Refusal {
  const errors = Object.values(challengeErrors ?? {});
  // A challenge's error is the owner's own text, so only the error of the standard preset is reworded.
  const said = reason ?? errors.find((error) => error.startsWith('Comment edits are disabled')) ?? '';
  // A Fiveleaf host adds the ban's end and its reason.
  if (said === 'Author is banned' && errors[0]) return { outcome: 'refused', reason: errors[0].slice(0, 1100) };
  const known = REFUSALS.find(([pattern]) => pattern.test(said));
  if (known) return { outcome: 'refused', reason: known[1], cause: known[2] };
  const given = new Set([...errors, reason].filter(Boolean));
  return {
    outcome: 'refused',
    reason: [...given].join(' ').slice(0, 1000) || 'The board gave no reason. Try again later.',
  };
}
