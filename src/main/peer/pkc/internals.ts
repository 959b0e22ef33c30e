import type Sqlite from 'better-sqlite3';
import type { BoardRequest, SentComment, SentEdit, SentModeration, SentRecord } from '../wire/request';
import type { Signed } from '../wire/signature';
import type { Pubsub } from './repeater';
import type { LocalCommunity, Pkc } from './types';

// The private members of pkc-js that Fiveleaf relies on. docs/reference/pkc-js.md says what each is for.

export interface StoredComment {
  cid: string;
  comment: SentComment;
}

export interface Outcome {
  challengeSuccess: boolean;
  reason?: string;
  challengeErrors?: Record<string, string>;
}

/** A row of the `comments` table as pkc-js parses it. */
export type CommentRow = SentComment & {
  cid: string;
  depth?: number;
  authorSignerAddress: string;
  pendingApproval?: boolean;
};

export interface BoardTables {
  _db: Sqlite.Database;
  _parsePrefixedComment(row: Record<string, unknown>): { comment: SentComment };
  _queryLatestAuthorEdit(cid: string, authorSignerAddress: string): SentEdit | undefined;
  queryComment(cid: string): CommentRow | undefined;
  queryCommentBySignatureEncoded(signature: string): CommentRow | undefined;
  queryCommentFlagsSetByMod(cid: string): { locked?: boolean };
  queryPseudonymityAliasByCommentCid(
    cid: string,
  ): { aliasPrivateKey: string; originalAuthorPublicKey: string } | undefined;
  hasCommentEditWithSignatureEncoded(signature: string): boolean;
  hasCommentModerationWithSignatureEncoded(signature: string): boolean;
  getNextCommentNumbers(depth: number): { number: number; postNumber?: number };
  /** Takes a post out of the queue, and numbers it if it has no number. */
  approvePendingComment(comment: { cid: string }): void;
  createTransaction(): void;
  commitTransaction(): void;
  rollbackTransaction(): void;
  /** Deletes a post with all that is under it. */
  purgeComment(cid: string): unknown[];
  insertCommentModerations(rows: object[]): void;
}

interface Methods {
  handleChallengeRequest(request: { challengeRequestId: Uint8Array }, isLocalPublisher: boolean): Promise<void>;
  _parseChallengeRequestPublicationOrRespondWithFailure(
    envelope: { challengeRequestId: Uint8Array } & Signed<Uint8Array>,
    json: string,
  ): Promise<unknown>;
  /** Gives the reason for refusing, if there is one. The signature has been checked before. */
  _checkPublicationValidity(
    request: BoardRequest,
    publication: SentRecord,
    standing?: unknown,
  ): Promise<string | undefined>;
  _isPublicationAuthorPartOfRoles(publication: SentRecord, roles: readonly string[]): Promise<boolean>;
  /** Stores the publication first, if the outcome is a success. */
  _publishChallengeVerification(outcome: Outcome, request: BoardRequest, isHeld?: boolean): Promise<void>;
  _publishFailedChallengeVerification(outcome: Omit<Outcome, 'challengeSuccess'>, id: Uint8Array): Promise<void>;
  _prepareCommentWithAnonymity(
    comment: SentComment,
  ): Promise<{ publication: Signed; anonymity?: { aliasPrivateKey: string } }>;
  _prepareCommentEditWithAlias(edit: SentEdit): Promise<Signed>;
  storePublication(request: BoardRequest, isHeld?: boolean): Promise<StoredComment | undefined>;
  _storePublicationAndEncryptForChallengeVerification(
    request: BoardRequest,
    isHeld?: boolean,
  ): Promise<object | undefined>;
  storeCommentModeration(publication: SentModeration): Promise<void>;
  edit(fields: Record<string, unknown>): Promise<unknown>;
  stop(): Promise<void>;
  /** Runs from the end of a start, and `stop` waits for it. */
  _publishLoop(): Promise<void>;
  _listenToIncomingRequests(): Promise<void>;
  _providePubsubTopicRoutingCidsIfNeeded(): Promise<void>;
  toJSONInternalBeforeFirstUpdate(): object;
  toJSONInternalAfterFirstUpdate(): object;
  _updateDbInternalState(state: object): Promise<unknown>;
  /** The first step of a start that reads the stored posts. */
  _repinCommentsIPFSIfNeeded(): Promise<void>;
  _addCommentRowToIPFS(row: CommentRow, log: { trace(): void }): Promise<void>;
}

export interface HostInternals extends Methods {
  _dbHandler: BoardTables;
  /** What pkc-js keeps for each open exchange, by its id. */
  _ongoingChallengeExchanges: Map<string, unknown>;
  _challengeAnswerPromises: Map<string, unknown>;
  _challengeAnswerResolveReject: Map<string, unknown>;
  _challengeExchangesFromLocalPublishers: Record<string, true>;
  _pendingEditProps: object[];
  _postsAllPageCids?: Record<string, string[]>;
  _cidsToUnPin: Set<string>;
  _blocksToRm: string[];
}

export function internalsOf(community: LocalCommunity): HostInternals {
  return community as unknown as HostInternals;
}

export function pubsubsOf(pkc: Pkc): Pubsub[] {
  return Object.values(pkc.clients.pubsubKuboRpcClients).map(({ _client }) => _client.pubsub);
}

/** Replaces a method of one board with `outer`, whose first argument is the method that it replaces. */
export function wrapMethod<Name extends keyof Methods>(
  host: HostInternals,
  name: Name,
  outer: (inner: Methods[Name], ...args: Parameters<Methods[Name]>) => ReturnType<Methods[Name]>,
): void {
  const inner = host[name].bind(host) as Methods[Name];
  const value = (...args: Parameters<Methods[Name]>): unknown => outer(inner, ...args);
  Object.defineProperty(host, name, { value, configurable: true });
}

/** The host, with these queries in place of its own. Call one of pkc-js's methods on it that has not been wrapped. */
export function viewOf(host: HostInternals, queries: Partial<BoardTables>): HostInternals {
  const tables: unknown = Object.create(host._dbHandler, Object.getOwnPropertyDescriptors(queries));
  return Object.create(host, { _dbHandler: { value: tables } }) as HostInternals;
}

/** Makes all of the changes or none. pkc-js counts its open transactions, so this one has to be among them. */
export function inTransaction<T>(tables: BoardTables, change: () => T): T {
  tables.createTransaction();
  try {
    const result = change();
    tables.commitTransaction();
    return result;
  } catch (error) {
    tables.rollbackTransaction();
    throw error;
  }
}
