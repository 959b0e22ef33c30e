import type { Fields } from '../wire/json';
import { isSameName, type Names } from '../wire/names';
import type { PublicationType } from '../wire/shapes';
import { signerOf } from '../wire/signature';
import type { Posts } from './posts';
import { STAFF, type Config } from './settings';

/** What the rules may know of a board. */
export interface BoardState {
  /** The key that identifies the board, which for a delegated board is the anchor. */
  key: string;
  signer: { address: string };
  config: Config;
  posts: Posts;
  names: Names;
}

/** A publication of the right shape, and the board that it was sent to. */
export interface Submission {
  board: BoardState;
  type: PublicationType;
  publication: Fields;
}

export const targetOf = ({ board, type, publication }: Submission) =>
  board.posts.get(type === 'comment' ? publication.parentCid : publication.commentCid);

/** The kind of a submission, as an exclude's `publicationType` names it. */
export const kindOfSubmission = ({ type, publication }: Submission) =>
  type !== 'comment' ? type : publication.parentCid ? 'reply' : 'post';

/** Whether the author is this key, or proves this name. */
export function isAuthor({ board, publication }: Submission, keyOrName: string): boolean {
  const [signer, name] = [signerOf(publication), publication.author?.name];
  return keyOrName === signer || Boolean(name && isSameName(name, keyOrName) && board.names.resolve(name) === signer);
}

export const hasRole = (submission: Submission, roles = STAFF) =>
  Object.entries(submission.board.config.roles ?? {}).some(
    ([holder, { role }]) => roles.includes(role) && isAuthor(submission, holder),
  );
