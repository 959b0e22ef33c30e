import type { HostedBoard, StoringRules } from '../pkc';
import { changesText, type BoardRequest } from '../wire/request';
import { addressOfPublicKey } from '../wire/signature';
import { whyHidden } from '../wire/why-hidden';
import type { BoardBrakes } from './brakes/board-brakes';
import { findLimitFault, startCooldown } from './posting-limits';
import { callAnswerer } from './staff/answer-calls';

const EDITS_NOT_HELD = 'Posts on this board wait for a moderator, which an edit cannot, so it takes no edits.';

/** The manager would at once archive a full thread again. */
function findUnarchiveBar({ room, database, records }: HostedBoard, request: BoardRequest): string | undefined {
  const { commentCid, commentModeration: fields, signature } = request.commentModeration ?? {};
  if (fields?.archived !== false || fields.pinned === true || room?.replies === undefined || !signature)
    return undefined;
  const thread = database.thread(commentCid ?? '');
  const replies = thread?.replies.filter((reply) => whyHidden(reply) === undefined).length ?? 0;
  if (replies < room.replies || thread?.op.pinned || records.isManager(addressOfPublicKey(signature.publicKey)))
    return undefined;
  return `The thread has ${replies} replies, and the bump limit of ${room.replies} would archive it again. Pin it first, remove some replies, or have the owner raise the limit.`;
}

/** The protocol can queue only a new post, so an edit would put any text in the place of an approved one. */
function findHeldEditBar({ fields }: HostedBoard, { commentEdit: edit }: BoardRequest): string | undefined {
  if (!edit || !changesText(edit) || fields.roles?.[addressOfPublicKey(edit.signature.publicKey)]) return undefined;
  return fields.settings?.challenges?.some(({ pendingApproval }) => pendingApproval) ? EDITS_NOT_HELD : undefined;
}

/** All that a hosted board checks beyond the protocol: its posting limits, its brakes, and its staff's calls. */
export function rulesOf(board: HostedBoard, brakes: BoardBrakes, onReportsChange: () => void): StoringRules {
  return {
    findBar: (request) =>
      brakes.findFault(request) ?? findUnarchiveBar(board, request) ?? findHeldEditBar(board, request),
    inspect: (comment) => brakes.checkFiles(comment),
    findHold: (comment) => brakes.findHold(comment),
    findFault: (request) => findLimitFault(board, request) ?? brakes.findFault(request),
    onStored(request, id, isHeld) {
      startCooldown(board, request);
      brakes.onStored(request, id, isHeld);
    },
    answer: callAnswerer(board, onReportsChange),
  };
}
