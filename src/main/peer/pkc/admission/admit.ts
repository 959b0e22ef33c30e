import pLimit from 'p-limit';
import type { Log } from '#common/disk/log';
import { addressOfPublicKey } from '../../wire/signature';
import { extendAliases } from '../aliases';
import { noteHold } from '../database/staff-tables';
import type { StoringRules } from '../hosted-board';
import { internalsOf, wrapMethod } from '../internals';
import type { LocalCommunity } from '../types';
import { checkBans } from './bans';
import { checkPublications } from './checks';
import { takeHostCalls } from './host-calls';
import { noteModerations } from './moderations';
import { makeRoomInQueue } from './queue';
import { readBackWhatIsStored } from './read-back';
import { takeRepeatsOnce } from './repeats';

interface AdmissionParts {
  rules: StoringRules;
  /** Called with the error whenever a publication that has passed its challenges is not stored. */
  onFailure(error: unknown): void;
  log: Log;
}

function applyRules(community: LocalCommunity, { rules, onFailure }: AdmissionParts): void {
  const host = internalsOf(community);
  const oneAtATime = pLimit(1);
  wrapMethod(host, 'storePublication', async (store, request, isHeld) => {
    try {
      const fault = rules.findFault(request);
      if (fault !== undefined) throw new Error(fault);
      if (isHeld && request.comment)
        makeRoomInQueue(community, addressOfPublicKey(request.comment.signature.publicKey));
      const stored = await store(request, isHeld);
      rules.onStored(request, stored?.cid, isHeld === true);
      return stored;
    } catch (error) {
      onFailure(error);
      throw error;
    }
  });
  // The verdict says whether the post is queued, so that is decided around the making of the verdict.
  wrapMethod(host, '_storePublicationAndEncryptForChallengeVerification', async (store, request, isHeld) => {
    const { comment } = request;
    const stored = (): string | undefined =>
      comment && host._dbHandler.queryCommentBySignatureEncoded(comment.signature.signature)?.cid;
    const isNew = comment !== undefined && !stored();
    if (isNew) await rules.inspect(comment);
    return oneAtATime(async () => {
      const hold = isNew && !isHeld ? rules.findHold(comment) : undefined;
      const verdict = await store(request, hold === undefined ? isHeld : true);
      if (hold !== undefined) noteHold(host._dbHandler, stored() ?? '', hold);
      return verdict;
    });
  });
}

/** Installs a board's checks on publications. Each wraps those before it, so they run from last to first. */
export function admitPublications(community: LocalCommunity, parts: AdmissionParts): void {
  const host = internalsOf(community);
  extendAliases(host);
  readBackWhatIsStored(host);
  noteModerations(host);
  applyRules(community, parts);
  takeHostCalls(community, (call) => parts.rules.answer(call));
  checkPublications(community, (request) => parts.rules.findBar(request));
  checkBans(community);
  takeRepeatsOnce(community, parts.log);
}
