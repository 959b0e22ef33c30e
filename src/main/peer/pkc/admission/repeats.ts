import { LRUCache } from 'lru-cache';
import { nowInSeconds } from '#common/async/deadlines';
import { Turns } from '#common/async/turns';
import type { Log } from '#common/disk/log';
import { PUBLICATION_KINDS, publicationOf, type BoardRequest } from '../../wire/request';
import { publishedPost } from '../database/stored-records';
import { internalsOf, wrapMethod, type HostInternals, type Outcome, type StoredComment } from '../internals';
import { forgetKeyed } from '../patched/keyed-challenges';
import { describePkcError } from '../problems';
import type { LocalCommunity } from '../types';
import { forgetExchange, trackExchanges } from './track-exchanges';

// A poster who hears nothing sends the same signed publication again, under a new exchange key. The board stores it
// once.

/** A board takes a publication from five minutes before its timestamp until five minutes after. */
const TIMESTAMP_SLACK_SECONDS = 300;
const REMEMBERED_MS = 2 * TIMESTAMP_SLACK_SECONDS * 1000;
const SUCCESS: Outcome = { challengeSuccess: true };
/** A reason that makes pkc-js end an exchange whose verdict has gone out already. It is never sent. */
const ANSWERED = 'The exchange has its verdict';

const recentSignatures = (): LRUCache<string, true> => new LRUCache({ ttl: REMEMBERED_MS, ttlAutopurge: true });
const signatureOf = (request: BoardRequest): string => publicationOf(request).signature.signature;

function duplicate(request: BoardRequest): Outcome {
  const kind = PUBLICATION_KINDS.find((each) => request[each]) ?? 'comment';
  return { challengeSuccess: false, reason: `${kind.replace(/^./, (first) => first.toUpperCase())} is duplicated` };
}

/**
 * The stored post for a repeated request. pkc-js's own answer to a repeat has a record that does not hash to its cid,
 * and does not say that the post awaits approval.
 */
function storedPost(host: HostInternals, request: BoardRequest): (StoredComment & { isHeld?: true }) | undefined {
  const row = request.comment && host._dbHandler.queryCommentBySignatureEncoded(signatureOf(request));
  const comment = row && publishedPost(host._dbHandler, row.cid);
  return comment && { cid: row.cid, comment, isHeld: row.pendingApproval || undefined };
}

async function isStored(host: HostInternals, request: BoardRequest): Promise<boolean> {
  const { commentEdit, commentModeration } = request;
  const tables = host._dbHandler;
  if (commentModeration) return tables.hasCommentModerationWithSignatureEncoded(signatureOf(request));
  if (!commentEdit) return storedPost(host, request) !== undefined;
  // The database has an edit as its author's alias signed it.
  const alias = tables.queryPseudonymityAliasByCommentCid(commentEdit.commentCid);
  const isAliased = alias?.originalAuthorPublicKey === commentEdit.signature.publicKey;
  const { signature } = isAliased ? await host._prepareCommentEditWithAlias(commentEdit) : commentEdit;
  return tables.hasCommentEditWithSignatureEncoded(signature.signature);
}

/**
 * Stores a publication once, however often it is sent. A repeat waits while an earlier exchange is being checked, and
 * shares its verdict. If that exchange is waiting for an answer, which may be lost, the repeat is challenged too, and
 * the first right answer succeeds for both. After the publication is stored, one repeat in ten minutes succeeds with
 * the stored record, and others are refused as duplicates.
 */
export function takeRepeatsOnce(community: LocalCommunity, log: Log): void {
  const host = internalsOf(community);
  const open = trackExchanges(host, REMEMBERED_MS);
  /** Recently stored signatures. The database keeps none for a vote, a board edit or a purged post. */
  const taken = recentSignatures();
  const confirmed = recentSignatures();
  const verdicts = new Turns();

  /** Gives the verdict on a repeated request, or nothing if the request is new. */
  async function judgeAsRepeat(id: Uint8Array, request: BoardRequest): Promise<Outcome | undefined> {
    const signature = signatureOf(request);
    const shared = await open.join(id.toString(), signature, request);
    if (shared) return shared;
    if (Math.abs(publicationOf(request).timestamp - nowInSeconds()) >= TIMESTAMP_SLACK_SECONDS) return undefined;
    if (!taken.has(signature) && !(await isStored(host, request))) return undefined;
    if (confirmed.has(signature)) return duplicate(request);
    taken.set(signature, true);
    confirmed.set(signature, true);
    return SUCCESS;
  }

  wrapMethod(host, '_checkPublicationValidity', async (check, request, publication, standing) => {
    const id = request.challengeRequestId;
    const outcome = id && (await judgeAsRepeat(id, request));
    if (!outcome) return check(request, publication, standing);
    if (outcome.challengeSuccess) await host._publishChallengeVerification(outcome, request);
    else await host._publishFailedChallengeVerification(outcome, id);
    return ANSWERED;
  });
  wrapMethod(host, '_publishFailedChallengeVerification', async (publish, outcome, id) => {
    if (outcome.reason !== ANSWERED) await publish(outcome, id);
  });

  wrapMethod(host, '_publishChallengeVerification', (publish, outcome, request, isHeld) =>
    verdicts.take(signatureOf(request), () => {
      if (!taken.has(signatureOf(request))) return publish(outcome, request, isHeld);
      // Another exchange has stored the publication, so do not report a wrong answer or a cooldown as a refusal.
      const post = storedPost(host, request);
      const isPurged = request.comment !== undefined && !post;
      return publish(isPurged ? duplicate(request) : SUCCESS, request, post?.isHeld);
    }),
  );
  wrapMethod(host, 'storePublication', async (store, request, isHeld) => {
    if (taken.has(signatureOf(request))) return storedPost(host, request);
    const stored = await store(request, isHeld);
    taken.set(signatureOf(request), true);
    return stored;
  });

  wrapMethod(host, 'handleChallengeRequest', (handle, request, isLocalPublisher) =>
    handle(request, isLocalPublisher).catch((error: unknown) => {
      open.close(request.challengeRequestId.toString());
      forgetExchange(host, request.challengeRequestId.toString());
      throw error;
    }),
  );
  community.on('challenge', ({ challengeRequestId }) => open.noteChallenge(challengeRequestId.toString()));
  community.on('challengeanswer', ({ challengeRequestId }) => open.noteAnswer(challengeRequestId.toString()));
  community.on('challengeverification', ({ challengeRequestId, challengeSuccess, reason, challengeErrors }) => {
    const signature = open.close(challengeRequestId.toString(), { challengeSuccess, reason, challengeErrors });
    forgetKeyed(challengeRequestId.toString());
    for (const copy of challengeSuccess && signature ? open.takeUnanswered(signature) : [])
      host._publishChallengeVerification(SUCCESS, copy).catch((error: unknown) => log(describePkcError(error)));
  });
}
