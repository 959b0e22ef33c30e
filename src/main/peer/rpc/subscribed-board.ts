import { z } from 'zod';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { orAbort } from '#common/async/deadlines';
import { Emitter } from '#common/async/emitter';
import type { BoardCopy, FetchedPage, PageRequest, PageSource } from '../reading/board-source';
import { forgedRecord, parseBoardRecord, signerOfRecord, verifyBoardRecord } from '../wire/board-record';
import { lenient } from '../wire/shapes';
import { addressOfPublicKey } from '../wire/signature';
import { isObject } from '../wire/well-formed';
import { NodeError, paramsOfBoard, type NodeConnection } from './connection';

const FORGED = /SIGNATURE_IS_INVALID|PAGE_IS_INVALID|POINTS_TO_DIFFERENT_ADDRESS|ERR_INVALID_COMMENT_(IPFS|UPDATE)$/;
const MALFORMED = /SCHEMA|INVALID_JSON|OVER_DOWNLOAD_LIMIT/;

const updateSchema = z.object({
  community: z.unknown().optional(),
  localCommunity: lenient(z.looseObject({ address: lenient(z.string()) })),
  runtimeFields: lenient(z.object({ updateCid: lenient(z.string()) })),
});

/** Our error for a record or page that the node finds forged or malformed, which no retry can mend. */
function faultOf(error: unknown, what: string): FiveleafError | undefined {
  const code = error instanceof NodeError ? error.code : '';
  if (!FORGED.test(code) && !MALFORMED.test(code)) return undefined;
  const kind = what === 'record' && FORGED.test(code) ? 'bad-signature' : 'unsupported';
  return new FiveleafError(kind, `The PKC RPC node refuses the board’s latest ${what} (${messageOf(error)}).`);
}

/** One board on one connection to a PKC RPC node. The node is trusted to say which record is the board's newest. */
export class SubscribedBoard implements PageSource {
  readonly changes = new Emitter<void>();
  readonly node: NodeConnection;
  copy: BoardCopy | undefined;
  /** Why the newest record cannot be used. */
  fault: unknown;
  /** The fields that only the board's host knows, such as `settings`. Present if the node hosts the board. */
  own: (Record<string, unknown> & { address?: string | undefined }) | undefined;
  readonly #asked: string;

  constructor(node: NodeConnection, address: string) {
    this.node = node;
    this.#asked = address;
  }

  /** The board's address as the node has it now. */
  get address(): string {
    return this.own?.address ?? (this.own && this.copy?.name) ?? this.#asked;
  }

  async subscribe(): Promise<void> {
    await this.node.subscribe('communityUpdateSubscribe', paramsOfBoard(this.#asked), (event, result) => {
      if (event === 'update') return this.take(result);
      const fault = event === 'error' && faultOf(new NodeError(result), 'record');
      if (!fault) return;
      this.fault = fault;
      this.changes.emit();
    });
  }

  /** Takes the board as the node describes it in an update, or after an edit. */
  take(described: unknown): void {
    const { community, localCommunity, runtimeFields } = updateSchema.safeParse(described).data ?? {};
    this.own = localCommunity ?? this.own;
    const cid = runtimeFields?.updateCid;
    try {
      if (community !== undefined && (this.own || cid === undefined || cid !== this.copy?.cid))
        this.#takeRecord(community, cid);
      this.fault = undefined;
    } catch (error) {
      this.fault = error;
    }
    this.changes.emit();
  }

  async fetchPage({ cid, maxBytes: pageMaxSize, of }: PageRequest, signal: AbortSignal): Promise<FetchedPage> {
    const params = { cid, pageMaxSize, ...this.#boardParams() };
    const asking =
      typeof of === 'object'
        ? this.node.call('getCommentPage', { ...params, commentCid: of.post })
        : this.node.call('getCommunityPage', { ...params, type: of === 'queue' ? 'modqueue' : 'posts' });
    const answer = await orAbort(asking, signal).catch((error: unknown) =>
      Promise.reject(faultOf(error, 'page') ?? error),
    );
    const json = isObject(answer) ? answer.page : undefined;
    return { json, bytes: JSON.stringify(json ?? null).length };
  }

  findThread(cid: string, signal: AbortSignal): Promise<unknown>[] {
    const { promise, resolve, reject } = Promise.withResolvers<unknown>();
    const found: Record<string, unknown> = {};
    const hear = (event: string, result: unknown): void => {
      if (event === 'error') reject(new NodeError(result));
      if (event === 'comment' || event === 'update') Object.assign(found, result);
      if (found.comment && found.commentUpdate) resolve(found);
    };
    this.node.subscribe('commentUpdateSubscribe', { cid, ...this.#boardParams() }, hear, signal).catch(reject);
    return [promise];
  }

  #boardParams(): { communityPublicKey?: string; communityName?: string } {
    return { communityPublicKey: this.copy?.key, communityName: this.copy?.name };
  }

  #takeRecord(json: unknown, cid: string | undefined): void {
    // pkc-js writes an edit into its own board's record at once, and signs that only when it next publishes.
    const record = this.own ? parseBoardRecord(json) : verifyBoardRecord(json, signerOfRecord(json) ?? '');
    const signer = addressOfPublicKey(record.signature.publicKey);
    const key = record.anchor?.publicKey ?? signer;
    if (!this.#asked.includes('.') && ![key, signer].includes(this.#asked)) throw forgedRecord('names another board');
    if (this.copy && this.copy.record.updatedAt > record.updatedAt) return;
    this.copy = { cid: cid ?? record.signature.signature, record, key, signer, name: record.name };
  }
}
