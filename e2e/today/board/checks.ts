import { hasLoneSurrogate, isEmptyObject, now, omit } from '../wire/json';
import { forbiddenKey, reservedField } from '../wire/reserved';
import { REFUSALS } from '../wire/sentences';
import { PUBLIC_SETTINGS, type PublicationType } from '../wire/shapes';
import { hasValidSignature, signerOf, unsignedFields } from '../wire/signature';
import { commentRefusal, textRefusal, voteRefusal } from './features';
import { isDeleted, isRejected, isRemoved, threadOf } from './posts';
import { hasRole, kindOfSubmission, targetOf, type Submission } from './submission';

const MAX_PUBLICATION_BYTES = 40_000;
const MAX_CLOCK_SECONDS = 300;

type Check = (submission: Submission) => string | undefined;

/** Returns the refusal sentence of the first row whose condition holds. */
const first = (...rows: [condition: unknown, sentence: string][]) => rows.find(([condition]) => condition)?.[1];

const signature: Check = ({ type, publication }) =>
  first(
    [unsignedFields(publication).length > 0, REFUSALS.unsigned[type]],
    [!hasValidSignature(publication), REFUSALS.signature],
  );

const wording: Check = ({ publication }) =>
  first(
    ['subplebbitAddress' in publication, REFUSALS.subplebbitAddress],
    ['communityAddress' in publication, REFUSALS.communityAddress],
    [hasLoneSurrogate(publication), REFUSALS.surrogate],
    [forbiddenKey(publication), REFUSALS.forbiddenKey],
    [forbiddenKey(publication.author), REFUSALS.forbiddenAuthorKey],
  );

const addressing: Check = ({ board, publication: { communityPublicKey, communityName } }) =>
  first(
    [communityPublicKey !== board.key && communityPublicKey === board.signer.address, REFUSALS.minterKey],
    [communityPublicKey !== board.key, REFUSALS.wrongKey],
    [board.config.name && communityName === undefined, REFUSALS.noName],
    [communityName !== board.config.name, REFUSALS.wrongName],
  );

const timing: Check = ({ board, publication }) =>
  first(
    [Math.abs(publication.timestamp - now()) >= MAX_CLOCK_SECONDS, REFUSALS.timestamp],
    [board.posts.isBanned(signerOf(publication)), REFUSALS.banned],
  );

const author: Check = ({ board, publication }) => {
  const name: string | undefined = publication.author?.name;
  return first(
    [isEmptyObject(publication.author), REFUSALS.emptyAuthor],
    [reservedField('author', publication.author), REFUSALS.reservedInAuthor],
    [name && !name.includes('.'), REFUSALS.authorNotDomain],
    [name && name !== name.toLowerCase(), REFUSALS.authorCapital],
    [name && !board.names.resolve(name), REFUSALS.authorUnresolved],
    [name && board.names.resolve(name) !== signerOf(publication), REFUSALS.authorMismatch],
  );
};

const target: Check = (submission) => {
  const { type, publication } = submission;
  if (['post', 'communityEdit'].includes(kindOfSubmission(submission))) return undefined;
  const post = targetOf(submission);
  if (!post) return REFUSALS.noTarget;
  const isEarly = post.comment.timestamp > publication.timestamp;
  if (type === 'commentModeration') return first([isEarly, REFUSALS.beforeTarget]);
  const thread = threadOf(post);
  const isDeletion = type === 'commentEdit' && publication.deleted === true;
  return first(
    [isRemoved(post) && !isRejected(post), REFUSALS.targetRemoved],
    [isDeleted(post), REFUSALS.targetDeleted],
    [isRemoved(thread) && !isRejected(thread), REFUSALS.threadRemoved],
    [isDeleted(thread), REFUSALS.threadDeleted],
    [thread.marks.locked && (type === 'vote' || !hasRole(submission)), REFUSALS.locked],
    [thread.marks.archived, REFUSALS.archived],
    [isEarly, REFUSALS.beforeTarget],
    [post.held && !isDeletion, REFUSALS.targetHeld],
    [isRejected(post) && !isDeletion, REFUSALS.targetRejected],
  );
};

const size: Check = ({ type, publication }) =>
  first(
    [Buffer.byteLength(JSON.stringify(publication)) > MAX_PUBLICATION_BYTES, REFUSALS.tooBig],
    [reservedField(type, publication), REFUSALS.reserved[type]],
  );

const threading: Check = (submission) => {
  const { board, publication } = submission;
  const parent = targetOf(submission);
  const thread = parent && threadOf(parent);
  const quoted = ((publication.quotedCids ?? []) as string[]).map((cid) => board.posts.get(cid));
  return first(
    [thread && !publication.postCid, REFUSALS.noPostCid],
    [thread?.cid !== publication.postCid, REFUSALS.wrongPostCid],
    [!thread && quoted.length > 0, REFUSALS.threadQuotes],
    [quoted.includes(undefined), REFUSALS.quoteUnknown],
    [quoted.some((post) => post && threadOf(post) !== thread), REFUSALS.quoteElsewhere],
    [quoted.some((post) => post?.held), REFUSALS.quoteHeld],
  );
};

const RULES_OF_TYPE: Record<PublicationType, Check> = {
  comment: (submission) => commentRefusal(submission) ?? threading(submission),
  vote(submission) {
    const hasVoted = targetOf(submission)!.votes.has(signerOf(submission.publication));
    return voteRefusal(submission) ?? first([submission.publication.vote === 0 && !hasVoted, REFUSALS.noVoteToCancel]);
  },
  commentEdit(submission) {
    const [post, edit] = [targetOf(submission)!, submission.publication];
    const changes = ['content', 'deleted', 'flairs', 'spoiler', 'nsfw'].some((name) => name in edit);
    return (
      first([!changes, REFUSALS.emptyEdit], [signerOf(edit) !== post.author, REFUSALS.notAuthor]) ??
      textRefusal(submission, post.parent !== undefined)
    );
  },
  commentModeration(submission) {
    const [post, moderation] = [targetOf(submission)!, submission.publication.commentModeration];
    return first(
      [isEmptyObject(omit(moderation, 'reason')), REFUSALS.emptyModeration],
      [!hasRole(submission), REFUSALS.notModerator],
      [moderation.locked && post.parent, REFUSALS.lockReply],
      [moderation.archived && post.parent, REFUSALS.archiveReply],
      [moderation.archived && submission.board.config.features?.noArchive, REFUSALS.noArchive],
      ['approved' in moderation && !post.held, REFUSALS.notHeld],
    );
  },
  communityEdit(submission) {
    const changes = submission.publication.communityEdit;
    return first(
      [(changes.roles || changes.name) && !hasRole(submission, ['owner']), REFUSALS.notOwner],
      [!hasRole(submission, ['owner', 'admin']), REFUSALS.notAdmin],
      [Object.keys(changes).some((name) => !(name in PUBLIC_SETTINGS)), REFUSALS.notPublic],
    );
  },
};

/**
 * Why a board refuses the submission before any challenge, if it does. The exchange checks for duplicates
 * afterwards.
 */
export function refusalOf(submission: Submission): string | undefined {
  for (const check of [signature, wording, addressing, timing, author, target, size, RULES_OF_TYPE[submission.type]]) {
    const refusal = check(submission);
    if (refusal) return refusal;
  }
  return undefined;
}
