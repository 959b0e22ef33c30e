import { STAFF_ROLES } from '#shared/model/board-settings';
import { LIMITS } from '#shared/model/limits';
import { countEdits } from '../database/post-scan';
import { internalsOf, viewOf, wrapMethod, type BoardTables, type HostInternals } from '../internals';
import type { LocalCommunity } from '../types';
import { PUBLICATION_KINDS, type BoardRequest, type SentRecord } from '../../wire/request';
import { findForbiddenKey, isObject, parseObject } from '../../wire/well-formed';
import { findBlankField, findPostFault, findRecordFault, findValueFault } from '../../wire/checks/record-faults';
import { findFeatureFault } from '../../wire/checks/feature-faults';
import { checkSettings, findSentEditFault } from '../../wire/checks/settings-faults';
import { withPurgedPost } from './bans';

const LOCKED = 'The post of this publication has been locked';
const FORBIDDEN_KEY =
  'includes a key named like a member of an object (toString, constructor, __proto__, ...) or starting with an underscore';

/** The refusal text for a record's fault. A lone surrogate gets the exact message that newer pkc-js gives. */
export function cannotBePublished(fault: string): string {
  return fault === findValueFault('\uD800')
    ? 'request.publication contains a string that is not well-formed Unicode (a lone surrogate), which cannot be signed or stored byte-for-byte'
    : `The publication cannot be published: ${fault}`;
}

function findRequestFault(envelope: object, payload: Record<string, unknown>): string | undefined {
  // pkc-js merges envelope and payload, and would then check one publication but store another, such as a stranger's
  // moderation.
  if (PUBLICATION_KINDS.some((kind) => kind in envelope))
    return 'The request has a publication outside its encrypted part';
  if (Object.keys(payload).some((name) => Object.hasOwn(envelope, name)))
    return 'The encrypted part of the request repeats a field of the request';
  const fault = Object.values(payload)
    .map((part) => findValueFault(part))
    .find(Boolean);
  return fault && cannotBePublished(fault);
}

/** Refuses requests that pkc-js cannot parse safely, and lets a gallery or a crosspost count as a post's content. */
function checkRequests(host: HostInternals): void {
  wrapMethod(host, '_parseChallengeRequestPublicationOrRespondWithFailure', async (parse, envelope, json) => {
    const payload = parseObject(json);
    if (!payload) return parse(envelope, json);
    const reason = findRequestFault(envelope, payload);
    if (reason) {
      await host._publishFailedChallengeVerification({ reason }, envelope.challengeRequestId);
      throw new Error(reason);
    }
    const { comment } = payload;
    if (!isObject(comment) || (comment.gallery ?? comment.crosspost) === undefined) return parse(envelope, json);
    // pkc-js's schema wants a title, a text or a link, so it is shown a copy with a title.
    const title = comment.title === undefined || comment.title === '' ? '-' : comment.title;
    await parse(envelope, JSON.stringify({ ...payload, comment: { ...comment, title } }));
    return payload;
  });
}

/** A view of the host in which no thread is locked. */
function withoutLocks(host: HostInternals): HostInternals {
  return viewOf(host, {
    queryCommentFlagsSetByMod: (cid) => ({ ...host._dbHandler.queryCommentFlagsSetByMod(cid), locked: false }),
  });
}

/** The limits that every hosted board has, since past them one poster could slow it for all. */
function findExcess(tables: BoardTables, { comment, commentEdit }: BoardRequest): string | undefined {
  const { replyDepth, editsPerPost } = LIMITS;
  if (comment?.parentCid !== undefined && (tables.queryComment(comment.parentCid)?.depth ?? 0) >= replyDepth)
    return `Replies can be nested at most ${replyDepth} deep on this board. Reply to the thread, and quote the post.`;
  const edits = commentEdit ? countEdits(tables, commentEdit.commentCid) : 0;
  // The last edit can always be a deletion, after which pkc-js takes no other.
  if (edits >= editsPerPost && commentEdit?.deleted !== true)
    return `A post can be edited at most ${editsPerPost} times on this board.`;
  return undefined;
}

async function findFormFault(request: BoardRequest, publication: SentRecord): Promise<string | undefined> {
  const { author, ...others } = publication;
  if (findForbiddenKey(others) !== undefined) return `The publication ${FORBIDDEN_KEY}`;
  if (findForbiddenKey({ author }) !== undefined) return `The publication author ${FORBIDDEN_KEY}`;
  if (isObject(author) && Object.keys(author).length === 0)
    return 'request.publication.author is an empty object; omit author when it has no fields';
  const fault =
    findRecordFault(publication) ??
    findBlankField(publication) ??
    (request.comment && (await findPostFault(request.comment)));
  return fault && cannotBePublished(fault);
}

/** Adds the checks of newer pkc-js versions to those of 0.0.23, and then `findBar`. They all come before any challenge. */
export function checkPublications(
  community: LocalCommunity,
  findBar: (request: BoardRequest) => string | undefined,
): void {
  const host = internalsOf(community);
  checkRequests(host);

  const stockCheck = host._checkPublicationValidity;
  wrapMethod(host, '_checkPublicationValidity', async (_, request, publication, standing) => {
    let reason = await stockCheck.call(withPurgedPost(host, request) ?? host, request, publication, standing);
    // Staff may reply and edit in a locked thread. pkc-js stops at the lock, so its later checks are yet to run.
    if (reason === LOCKED && !request.vote && (await host._isPublicationAuthorPartOfRoles(publication, STAFF_ROLES)))
      reason = await stockCheck.call(withoutLocks(host), request, publication, standing);
    reason ??= await findFormFault(request, publication);
    if (reason !== undefined) return reason;
    if (request.communityEdit) return findSentEditFault(community, request.communityEdit.communityEdit);
    return (
      findFeatureFault(community.features ?? {}, request) ?? findExcess(host._dbHandler, request) ?? findBar(request)
    );
  });

  wrapMethod(host, 'edit', async (edit, fields) => {
    checkSettings(community, fields);
    return edit(fields);
  });
}
