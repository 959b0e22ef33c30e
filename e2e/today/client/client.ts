import type { Pubsub } from '../ipfs/backend';
import { plainName } from '../ipfs/ipns';
import { cidOf } from '../ipfs/unixfs';
import type { SpamBlocker } from '../web/spam-blocker';
import { clean, now, parseJson, type Fields } from '../wire/json';
import { isAddress, Key } from '../wire/key';
import { PROTOCOL_VERSION } from '../wire/message';
import { isSameName, type Names } from '../wire/names';
import type { PublicationType } from '../wire/shapes';
import { signAsIs } from '../wire/signature';
import { exchange, type Challenge, type ExchangeOptions, type Verdict } from './exchange';
import { loadPicture } from './picture';
import { Reading, type ReadPost } from './reading';
import { MAX_RECORD_BYTES, unlessReplaced, type Source } from './source';
import { judgeOf, verifyComment, verifyRecord, type KnownBoard } from './verify';

/** A name or a key, or a stand-in board. */
export type Where = string | { address: string };

export interface Posting extends Partial<ExchangeOptions> {
  /** The key to sign with. By default it is the client's own. */
  author?: Key;
  /** Answers one challenge. Without it, the client can only pass the spam blocker. */
  answer?: string | ((challenge: Challenge) => string | Promise<string>);
  /** The request's `challengeAnswers`. */
  preAnswers?: unknown;
}

export interface WholeBoard extends KnownBoard {
  /** The cids in each sort of threads, in the published order. */
  sorts: Record<string, string[]>;
  /** Every thread, in the order of the first sort that has it. */
  threads: ReadPost[];
  /** Every thread and reply, by cid. */
  posts: Map<string, ReadPost>;
  queue: ReadPost[];
}

/** Reads and posts as strictly as today's pkc-js, and throws on whatever pkc-js would refuse. */
export class Client {
  readonly author = new Key();
  readonly source: Source;
  readonly picture = loadPicture;
  readonly #pubsub: Pubsub;
  readonly #names: Names;
  readonly #blocker: SpamBlocker;
  readonly #held = new Map<string, KnownBoard>();

  constructor(source: Source, pubsub: Pubsub, { names, blocker }: { names: Names; blocker: SpamBlocker }) {
    this.source = source;
    this.#pubsub = pubsub;
    this.#names = names;
    this.#blocker = blocker;
  }

  /** Loads the board's record without its pages. A record that is no newer than the known one does not replace it. */
  async open(where: Where): Promise<KnownBoard> {
    const address = typeof where === 'string' ? where : where.address;
    const key = isAddress(address) ? address : this.#names.resolve(address);
    if (!key) throw new Error(`The name ${address} leads to no key.`);
    const { body, chain } = await this.source.record(key);
    const record = parseJson(body);
    verifyRecord(record, chain);
    const refuse = judgeOf(`The record of ${key}`);
    const identity: string = record.anchor?.publicKey ?? key;
    if (identity !== key) {
      const [, namespace, next] = (await this.source.resolve(identity).catch(() => '')).split('/');
      refuse(namespace !== 'ipns' || plainName(next!) !== key, 'names an anchor that does not delegate to it');
    }
    if (address !== key) {
      refuse(!isSameName(record.name ?? '', address), `does not bear the name ${address}`);
      refuse(identity !== key, `is the minter’s, and ${address} must lead to the anchor`);
    }
    if (record.updatedAt > (this.#held.get(identity)?.record.updatedAt ?? 0))
      this.#held.set(identity, { key: identity, chain, record, cid: cidOf(body) });
    return this.#held.get(identity)!;
  }

  /** The record, every page of every sort at every depth, each thread's file in `postUpdates`, and the mod queue. */
  read(where: Where): Promise<WholeBoard> {
    return this.#walk(where, async (reading, board) => {
      const sorts = await reading.sorts(board.record.posts);
      const threads: ReadPost[] = [];
      for (const cid of new Set(Object.values(sorts).flat()))
        threads.push(await reading.thread(cid, reading.posts.get(cid)!.comment));
      return { ...board, sorts, threads, posts: reading.posts, queue: await reading.queue() };
    });
  }

  /** One comment by its cid, with no update. */
  async comment(cid: string): Promise<Fields> {
    const comment = parseJson(await this.source.file(cid, MAX_RECORD_BYTES)) ?? {};
    judgeOf(`The comment ${cid}`)(verifyComment(comment) !== cid, 'is not written with sorted keys');
    return comment;
  }

  /** A thread by its cid, listed or not, with its replies at all depths, oldest first. */
  thread(where: Where, cid: string): Promise<ReadPost & { replies: ReadPost[] }> {
    return this.#walk(where, async (reading) => {
      const thread = await reading.thread(cid, await this.comment(cid));
      const replies = [...reading.posts.values()].filter((post) => post.cid !== cid);
      replies.sort(
        (one, other) => one.comment.timestamp - other.comment.timestamp || one.update.number - other.update.number,
      );
      return { ...thread, replies };
    });
  }

  post(where: Where, fields: Fields, options?: Posting): Promise<Verdict> {
    return this.publish(where, 'comment', fields, options);
  }

  /** For a nested reply, put `parentCid` in `fields`. */
  reply(where: Where, thread: string, fields: Fields, options?: Posting): Promise<Verdict> {
    return this.post(where, { postCid: thread, parentCid: thread, ...fields }, options);
  }

  edit(where: Where, commentCid: string, fields: Fields, options?: Posting): Promise<Verdict> {
    return this.publish(where, 'commentEdit', { commentCid, ...fields }, options);
  }

  moderate(where: Where, commentCid: string, commentModeration: Fields, options?: Posting): Promise<Verdict> {
    return this.publish(where, 'commentModeration', { commentCid, commentModeration }, options);
  }

  vote(where: Where, commentCid: string, vote: number, options?: Posting): Promise<Verdict> {
    return this.publish(where, 'vote', { commentCid, vote }, options);
  }

  async publish(where: Where, type: PublicationType, fields: Fields, options: Posting = {}): Promise<Verdict> {
    const publication = await this.sign(where, fields, options.author);
    return this.send(where, { [type]: publication, challengeAnswers: options.preAnswers }, options);
  }

  /** Addresses and signs any fields, however odd. Only those that are `undefined` are left out. */
  async sign(where: Where, fields: Fields, author = this.author): Promise<Fields> {
    const { key, record } = await this.open(where);
    const usual = clean({ communityPublicKey: key, communityName: record.name, protocolVersion: PROTOCOL_VERSION });
    return signAsIs(JSON.parse(JSON.stringify({ ...usual, timestamp: now(), ...fields })), author);
  }

  /** Sends a request's whole payload, such as `{comment}`, or any text in its place. */
  async send(where: Where, payload: Fields | string, options: Posting = {}): Promise<Verdict> {
    const answers = async (challenges: Record<string, Challenge>) => {
      const given: Record<string, string> = {};
      for (const [key, challenge] of Object.entries(challenges)) given[key] = await this.#answer(challenge, options);
      return given;
    };
    const text = typeof payload === 'string' ? payload : JSON.stringify(payload);
    return exchange(this.#pubsub, await this.open(where), text, { answers, ...options });
  }

  /** Walks the pages of the board's newest record, and starts again if that is replaced and its pages erased. */
  async #walk<T>(where: Where, walk: (reading: Reading, board: KnownBoard) => Promise<T>): Promise<T> {
    const board = await this.open(where);
    const result = await unlessReplaced(this.source, board, (source) => walk(new Reading(source, board), board));
    return result ?? this.#walk(where, walk);
  }

  async #answer(challenge: Challenge, { answer }: Posting): Promise<string> {
    if (answer !== undefined) return typeof answer === 'string' ? answer : answer(challenge);
    if (challenge.type !== 'url/iframe')
      throw new Error(`The board asked “${challenge.challenge}”, and no answer was given.`);
    await this.#blocker.complete(challenge.challenge);
    return '';
  }
}
