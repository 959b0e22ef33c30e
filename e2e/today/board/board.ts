import { EventEmitter } from 'node:events';
import type { Backend } from '../ipfs/backend';
import type { SpamBlocker } from '../web/spam-blocker';
import { now, prune, sortedJson, type Fields } from '../wire/json';
import { Key } from '../wire/key';
import { decodeMessage, encodeMessage, PROTOCOL_VERSION, type Message } from '../wire/message';
import { isSameName, type Names } from '../wire/names';
import { sign, signerOf } from '../wire/signature';
import { Challenges, describeChallenge, type Outcome } from './challenges';
import { Exchanges, type Host, type Received } from './exchanges';
import { MIB } from './pages';
import { Posts, threadOf, type Keeping, type Post } from './posts';
import { Records, type Source, type Tampering } from './records';
import type { Config } from './settings';
import { hasRole, targetOf, type Submission } from './submission';

export interface Surroundings {
  backend: Backend;
  names: Names;
  blocker: SpamBlocker;
  /** Called with any error that happens in the background. */
  fail: (error: unknown) => void;
}

export interface Seeding extends Omit<Keeping, 'pseudonymityMode' | 'held'> {
  /** The cid of the comment that the seeded one replies to. */
  parent?: string;
  author?: Key;
  /** Puts the comment in the mod queue. A string is the reason. */
  held?: boolean | string;
  /** Moderations, such as `{pinned: true}`. */
  marks?: Fields;
}

/** A board as today's pkc-js hosts it. */
export class Board extends EventEmitter<{ record: []; message: [Message, Fields?] }> implements Host, Source {
  /** Signs the record, updates and challenges. On a delegated board it is the minter. */
  readonly signer: Key;
  readonly anchor: Key | undefined;
  readonly key: string;
  readonly names: Names;
  readonly posts: Posts;
  readonly records = new Records(this);
  readonly received: Received[] = [];
  readonly createdAt = now();
  /** Holds the role of owner on a board made by `today.board()`. */
  readonly owner = new Key();
  config: Config;
  tamper: Tampering = {};
  pageBytes = MIB;
  allSorts = false;
  hasStats = false;
  repeats = false;
  answerTimeoutMs = 600_000;
  /** Whether an accepted publication is followed by a new record. */
  autoPublish = true;
  /** The last record published, and its cid. */
  record: Fields | undefined;
  recordCid: string | undefined;

  readonly #around: Surroundings;
  readonly #exchanges: Exchanges;
  readonly #added = new Set<string>();
  #publishing: Promise<unknown> = Promise.resolve();
  #unsubscribe: (() => void) | undefined;
  #started = false;

  constructor(around: Surroundings, config: Config, signer = new Key(), anchor?: Key) {
    super();
    this.setMaxListeners(0);
    this.#around = around;
    this.config = config;
    this.signer = signer;
    this.anchor = anchor;
    this.key = (anchor ?? signer).address;
    this.names = around.names;
    this.posts = new Posts(signer);
    this.#exchanges = new Exchanges(this, new Challenges(around.blocker), (message) => this.#send(message));
  }

  get name(): string | undefined {
    return this.config.name;
  }

  get address(): string {
    return this.name ?? this.key;
  }

  get started(): boolean {
    return this.#started;
  }

  get publicChallenges(): Fields[] {
    return (this.config.settings.challenges ?? []).map((setting) => describeChallenge(setting, this.#around.blocker));
  }

  async start(): Promise<void> {
    this.#started = true;
    await this.#listen();
    await this.publish();
    if (this.anchor) await this.#around.backend.point(this.anchor, `/ipns/${this.signer.address}`);
  }

  /** Stops answering requests. What the board has published stays. */
  async stop(): Promise<void> {
    this.#started = false;
    await this.#listen();
    this.#exchanges.expire();
    await this.#publishing;
  }

  /** Publishes a new record of the board's current state, and resolves when readers can load it. */
  async publish(): Promise<void> {
    const published = this.#publishing.then(() => this.#publish());
    this.#publishing = published.catch(() => undefined);
    await published;
  }

  /** Replaces each given member of `config` whole, and publishes. Null removes, at any depth. */
  async edit(changes: Fields): Promise<void> {
    const { pubsubTopic: topic, name } = this.config;
    this.config = { settings: {}, ...prune<Fields>({ ...this.config, ...changes }, (value) => value == null) };
    // After a rename, purge the posts that were signed for the board's old name.
    if (name && this.name && !isSameName(name, this.name))
      for (const post of this.posts.all) if (post.comment.communityName) this.posts.moderate(post, { purged: true });
    if (this.config.pubsubTopic !== topic) await this.#listen();
    if (this.#started) await this.publish();
  }

  /** Stores a comment without pubsub or any check, and returns its cid. Readers see it after `publish`. */
  seed(fields: Fields, { parent, author = new Key(), held, marks, ...keeping }: Seeding = {}): string {
    const thread = parent && { parentCid: parent, postCid: threadOf(this.#post(parent)).cid };
    const publication = this.#sign({ ...thread, ...fields }, author);
    const holding = held ? { reason: held === true ? undefined : held } : undefined;
    const post = this.#keep({ board: this, type: 'comment', publication }, { ...keeping, held: holding });
    if (marks) this.posts.moderate(post, marks);
    return post.cid;
  }

  /** Stores an author's edit without pubsub or any check. `author` is the key that the comment was seeded with. */
  seedEdit(cid: string, fields: Fields, author: Key): void {
    this.posts.edit(this.#post(cid), this.#sign({ commentCid: cid, ...fields }, author));
  }

  /** Applies a moderation, such as `{approved: true}`, without pubsub or any check, and publishes. */
  async moderate(cid: string, moderation: Fields): Promise<void> {
    this.posts.moderate(this.#post(cid), moderation);
    await this.publish();
  }

  /** The value of `crosspost` for a comment that repeats this one. */
  crosspostOf(cid: string): Fields {
    return { cid, comment: this.#post(cid).comment };
  }

  /** Ends every exchange that waits for a challenge answer, as the ten-minute timeout would. */
  expireExchanges(): void {
    this.#exchanges.expire();
  }

  async accept(submission: Submission, held: Outcome['held']): Promise<string | undefined> {
    const { type, publication } = submission;
    const post = type === 'comment' ? this.#keep(submission, { held }) : targetOf(submission)!;
    if (type === 'comment' && !held) await this.#add(post.cid, sortedJson(post.comment));
    if (type === 'vote') post.votes.set(signerOf(publication), publication.vote);
    if (type === 'commentEdit') this.posts.edit(post, publication);
    if (type === 'commentModeration') this.posts.moderate(post, publication.commentModeration);
    if (type === 'communityEdit') await this.edit(publication.communityEdit);
    // Publish in a later turn, so that the verification is sent before the new record.
    if (this.autoPublish) setImmediate(() => void (this.#started && this.publish().catch(this.#around.fail)));
    return type === 'comment' ? post.cid : undefined;
  }

  receipt(cid: string): Fields | undefined {
    const post = this.posts.get(cid);
    return post && { comment: post.comment, commentUpdate: this.records.shortUpdate(post) };
  }

  observe(message: Message, payload?: Fields): void {
    this.emit('message', message, payload);
  }

  #post(cid: string): Post {
    const post = this.posts.get(cid);
    if (!post) throw new Error(`The stand-in board has no comment ${cid}.`);
    return post;
  }

  #sign(fields: Fields, author: Key): Fields {
    const addressing = { communityPublicKey: this.key, communityName: this.name };
    return sign({ ...addressing, protocolVersion: PROTOCOL_VERSION, timestamp: now(), ...fields }, author);
  }

  #keep(submission: Submission, keeping: Keeping): Post {
    const pseudonymityMode = hasRole(submission) ? undefined : this.config.features?.pseudonymityMode;
    return this.posts.add(submission.publication, { ...keeping, pseudonymityMode });
  }

  async #listen(): Promise<void> {
    this.#unsubscribe?.();
    if (!this.#started || !this.config.pubsubTopic) return;
    this.#unsubscribe = await this.#around.backend.subscribe(this.config.pubsubTopic, (data) => {
      const message = decodeMessage(data);
      if (message) this.#exchanges.hear(message).catch(this.#around.fail);
    });
  }

  async #send(message: Message): Promise<void> {
    const topic = this.config.pubsubTopic;
    if (this.#started && topic) await this.#around.backend.send(topic, encodeMessage(message));
  }

  async #add(cid: string, text: string): Promise<void> {
    if (this.#added.has(cid)) return;
    const given = await this.#around.backend.add(text);
    if (given !== cid) throw new Error(`The IPFS node gave ${given} to the file that the stand-in calls ${cid}.`);
    this.#added.add(cid);
  }

  async #publish(): Promise<void> {
    const { backend } = this.#around;
    const edition = this.records.edition();
    for (const [cid, text] of edition.files) await this.#add(cid, text);
    const folders: Record<string, string> = {};
    for (const [bucket, updates] of edition.postUpdates)
      folders[bucket] = await backend.addUpdates(this.key, bucket, updates);
    const record = edition.record(folders);
    const cid = await backend.add(JSON.stringify(record));
    await backend.point(this.signer, `/ipfs/${cid}`);
    [this.record, this.recordCid] = [record, cid];
    this.emit('record');
  }
}
