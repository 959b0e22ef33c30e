import { isBoardName, normalAlias } from '#shared/links/fivechan-ids';
import { STAFF_ROLES } from '#shared/model/board-settings';
import { LIMITS } from '#shared/model/limits';
import type { Crosspost, PostMarks, Removal } from '#shared/model/post';
import { withoutSage } from '#shared/posting/options';
import { takeRolls } from '#common/fivechan/rolls';
import { verifiedTrip, withoutProof } from '#common/fivechan/tripcode';
import type { PostRecord, TextRecord } from '#common/records';
import type { BoardRecord } from '../wire/board-record';
import type { Comment, Crossposted } from '../wire/comment';
import type { BadEntry, Edit, Entry, VerifiedPost } from '../wire/entry';
import { addressOfPublicKey } from '../wire/signature';
import { whyHidden } from '../wire/why-hidden';
import { filesOf, galleryOf } from './files';
import { flagsOf } from './flags';
import { bumpRulesOf } from './sorts';

// Converts verified PKC records into the plain records that the core stores.

/** The author's fields that readers see, each with the word that the "Not shown" notice uses if it is unsigned. */
const SHOWN_FIELDS = new Map(
  Object.entries({
    title: 'subject',
    content: 'text',
    link: 'file',
    author: 'name',
    gallery: 'gallery',
    crosspost: 'crosspost',
  }),
);

/** As much of a board's record as decides how its posts are shown. */
export type Conventions = Pick<BoardRecord, 'roles' | 'pageSorts'>;

/** A post, with what its board says about it if that is known. */
type Shown = VerifiedPost & Partial<Pick<Entry, 'update' | 'edit' | 'fault'>> & { earlierEdits?: Edit[] };

const rolesByName = new WeakMap<object, Map<string, string | undefined>>();

/** A role that is held under a name is only a claim, until that name is found to lead to the signing key. */
function staffOf(comment: Comment, { roles }: Conventions): Pick<PostRecord, 'role' | 'claim'> {
  if (!roles || comment.pseudonymityMode) return {};
  const address = addressOfPublicKey(comment.signature.publicKey);
  const role = STAFF_ROLES.find((each) => each === roles[address]?.role);
  const given = comment.author?.name;
  if (role || given === undefined || !isBoardName(given)) return { role };
  const name = normalAlias(given);
  const named =
    rolesByName.get(roles) ?? new Map(Object.entries(roles).map(([holder, held]) => [normalAlias(holder), held?.role]));
  rolesByName.set(roles, named);
  const claimed = STAFF_ROLES.find((each) => each === named.get(name));
  return { claim: claimed && { name, address, role: claimed } };
}

function posterIdOf({ pseudonymityMode, signature }: Comment): PostMarks['posterId'] {
  if (pseudonymityMode !== 'per-post') return undefined;
  const address = addressOfPublicKey(signature.publicKey);
  return {
    text: address.slice(8, 16),
    hue: Buffer.from(address.slice(8, 20)).reduce((hue, code) => (hue * 31 + code) % 360, 0),
  };
}

function nameOf(comment: Comment): Pick<PostRecord, 'name' | 'trip'> {
  const { author, communityPublicKey: board = '', parentCid: parent, postCid: thread, timestamp, link } = comment;
  if (!author?.displayName) return {};
  const gallery = galleryOf(comment).map(({ url }) => url);
  const signed = { board, parent, thread, timestamp, subject: comment.title, text: comment.content, link, gallery };
  return {
    name: withoutProof(author.displayName) || undefined,
    trip: verifiedTrip(author.displayName, signed) || undefined,
  };
}

/** A board may publish a reason of any length and shape. Readers get one bounded line. */
function reasonOf({ update }: Shown): string | undefined {
  const line = update?.reason?.replace(/\s+/g, ' ').trim() ?? '';
  const most = LIMITS.reasonCharacters;
  return (line.length > most ? `${line.slice(0, most - 1)}…` : line).toWellFormed() || undefined;
}

function removalOf(post: Shown): Removal | undefined {
  const { update, edit } = post;
  // `pendingApproval` is left out, because a queued post is shown to the moderators and its author.
  const by = whyHidden({ approved: update?.approved, removed: update?.removed, deleted: edit?.deleted });
  if (by === 'moderator') return { by, reason: reasonOf(post) };
  return by === 'author' ? { by } : undefined;
}

function toCrosspost({ cid, comment }: Crossposted): Crosspost {
  const { communityPublicKey: board, communityName: boardName, postCid: thread = cid, timestamp } = comment;
  const { text } = takeRolls(comment.content ?? '', cid, timestamp, false);
  return {
    id: cid,
    board,
    boardName,
    thread,
    subject: comment.title || undefined,
    ...nameOf(comment),
    text,
    timestamp,
  };
}

/** A post's crossposts, the files of the post and of those crossposts, and notices about what is not shown. */
function attachedTo(post: Shown): Pick<PostRecord, 'files' | 'crossposts' | 'leftOut'> {
  const { comment, update, edit, unsigned, crossposts = [] } = post;
  const spoiler = update?.spoiler ?? edit?.spoiler ?? comment.spoiler ?? false;
  const inside = typeof crossposts === 'string' ? [] : crossposts;
  const own = filesOf(comment, spoiler);
  const theirs = inside.map((each) => filesOf(each.comment, spoiler || each.comment.spoiler === true));
  const unsignedParts = unsigned.flatMap((field) => SHOWN_FIELDS.get(field) ?? []);
  const leftOut = [
    ...unsignedParts.map((part) => `Not shown: a ${part} that the post’s author did not sign.`),
    ...(typeof crossposts === 'string' ? [`Not shown: a crosspost that cannot be verified, since ${crossposts}.`] : []),
    ...[own, ...theirs].flatMap((each) => each.leftOut),
  ];
  return {
    files: [...own.files, ...theirs.flatMap(({ files }, crosspost) => files.map((file) => ({ ...file, crosspost })))],
    ...(inside.length > 0 && { crossposts: inside.map(toCrosspost) }),
    ...(leftOut.length > 0 && { leftOut }),
  };
}

export function toPost(post: Shown | BadEntry, board: Conventions): PostRecord {
  const { id, update } = post;
  const empty = { id, number: update?.number, text: '', files: [], repliesTo: [] };
  if (post.fault !== undefined) return { ...empty, timestamp: post.timestamp, unusable: post.fault };
  // A page still carries what a deleted post said. Hiding it is up to the client.
  const removal = removalOf(post);
  if (removal) return { ...empty, timestamp: post.comment.timestamp, removal };
  // The reason for holding a post in the queue travels beside the post.
  const staffNote = update?.pendingApproval ? undefined : reasonOf(post);
  return { ...withContent(post, board), ...(staffNote && { staffNote }) };
}

/** A deleted or removed post with what it said, as the library keeps one. Gives nothing for any other post. */
export function toKept(post: Shown | BadEntry, board: Conventions): PostRecord | undefined {
  if (post.fault !== undefined) return undefined;
  const removal = removalOf(post);
  return removal && { ...withContent(post, board), removal: { ...removal, kept: true } };
}

/**
 * The post's text and the marks that go with it. A tripcode signs only the original: anyone can post a copy of that
 * and then edit it, so an edited post has none.
 */
function wordingOf(post: Shown, sage: boolean): Pick<PostRecord, 'name' | 'trip' | 'text' | 'rolls' | 'edited'> {
  const { id, comment, edit, earlierEdits = [] } = post;
  const read = (content: string, isEdit: boolean): ReturnType<typeof takeRolls> =>
    takeRolls(sage ? withoutSage(content) : content, id, comment.timestamp, isEdit);
  const textOf = ({ content, timestamp = 0, signed }: Edit): TextRecord[] =>
    content === undefined
      ? []
      : [
          {
            text: read(content, true).text,
            timestamp: Math.max(timestamp, comment.timestamp),
            proof: JSON.stringify(signed),
          },
        ];
  const { name, trip } = nameOf(comment);
  const { text, rolls } = read(comment.content ?? '', false);
  const original = { trip, text, ...(rolls.length > 0 && { rolls }) };
  const between = earlierEdits.flatMap(textOf);
  const [latest] = edit ? textOf(edit) : [];
  if (!latest) {
    // An edit with no text, such as one that only sets a spoiler, brings the original back.
    const at = between.at(-1)?.timestamp;
    return { name, ...original, ...(at !== undefined && { edited: { at, earlier: between } }) };
  }
  const earlier = [{ ...original, timestamp: comment.timestamp }, ...between];
  return { name, text: latest.text, edited: { at: latest.timestamp, proof: latest.proof, earlier } };
}

function withContent(post: Shown, board: Conventions): PostRecord {
  const { id, update, comment } = post;
  const { timestamp } = comment;
  const parent = comment.parentCid && comment.parentCid !== comment.postCid ? [comment.parentCid] : [];
  const sage = isSage(comment, board);
  const flags = flagsOf(comment, update?.author);
  return {
    id,
    number: update?.number,
    timestamp,
    subject: comment.title || undefined,
    ...wordingOf(post, sage),
    ...staffOf(comment, board),
    ...attachedTo(post),
    repliesTo: comment.quotedCids?.length ? comment.quotedCids : parent,
    posterId: posterIdOf(comment),
    ...(flags.length > 0 && { flags }),
    ...(sage && { sage }),
  };
}

export function hasSage(board: Conventions): boolean {
  return bumpRulesOf(board)?.keywords.has('sage') === true;
}

function isSage({ depth, content = '' }: Comment, board: Conventions): boolean {
  return depth > 0 && withoutSage(content) !== content && hasSage(board);
}

/** The signed records behind a post, and on a delegated board the one that shows who may sign for it. */
export function proofOf(entry: Entry | BadEntry, { delegation }: { delegation?: string }): string | undefined {
  return entry.fault === undefined ? JSON.stringify({ ...entry.stored, delegation }) : undefined;
}
