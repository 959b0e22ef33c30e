import { Services } from '../support/services';
import { Board, type Surroundings } from './board/board';
import { PRESET, QUESTION, type ChallengeSetting, type Config, type PageSettings } from './board/settings';
import { Client } from './client/client';
import { directSource, gatewaySource } from './client/source';
import type { Backend } from './ipfs/backend';
import { KuboBackend } from './ipfs/kubo';
import { MemoryBackend } from './ipfs/memory';
import { RpcNode } from './rpc/node';
import { FileHost } from './web/file-host';
import { Gateway } from './web/gateway';
import { Provider } from './web/provider';
import { SpamBlocker } from './web/spam-blocker';
import { clean } from './wire/json';
import { Key } from './wire/key';
import { Names } from './wire/names';

type Knobs = Partial<
  Pick<Board, 'pageBytes' | 'allSorts' | 'hasStats' | 'repeats' | 'answerTimeoutMs' | 'autoPublish' | 'tamper'>
>;

export interface BoardOptions extends Knobs, Omit<Config, 'name' | 'settings' | 'pubsubTopic'> {
  /** The board's name: by default `board1.bso` and so on, and none if null. */
  name?: string | null;
  /** Leaves out the preset's features and challenges, and keeps its sorts. */
  plain?: boolean;
  challenges?: 'preset' | 'none' | 'question' | ChallengeSetting[];
  /** Page settings that override the preset's. Null makes a board with 0.0.23's sorts and no `pageSorts`. */
  pages?: PageSettings | null;
  readOnly?: boolean;
  delegated?: boolean;
}

const CHALLENGES = { preset: PRESET.challenges, none: [], question: QUESTION };

/** Today's network, around one IPFS node. */
export class Today<Node extends Backend = Backend> implements Surroundings {
  readonly backend: Node;
  readonly names: Names;
  readonly gateway: Gateway;
  readonly provider: Provider;
  readonly blocker = new SpamBlocker();
  readonly files = new FileHost();
  readonly #services = new Services();
  readonly #endings: (() => unknown)[] = [];
  readonly #failures: unknown[] = [];
  readonly fail = (error: unknown) => void this.#failures.push(error);
  #boards = 0;

  constructor(backend: Node, names = new Names()) {
    this.backend = backend;
    this.names = names;
    this.gateway = new Gateway(backend);
    this.provider = new Provider(backend);
  }

  static inMemory(): Promise<Today<MemoryBackend>> {
    return new Today(new MemoryBackend()).#start();
  }

  /** A second network around a real node, with a gateway and provider of its own. It shares only `names`. */
  async on(rpc: { url: string; authorization?: string }): Promise<Today<KuboBackend>> {
    const other = await new Today(new KuboBackend(rpc), this.names).#start();
    this.#endings.push(() => other.stop().finally(() => other.backend.stop()));
    return other;
  }

  /** A started board, whose first record is published. */
  async board(options: BoardOptions = {}): Promise<Board> {
    const { name = `board${++this.#boards}.bso`, plain, pages, readOnly, delegated, ...rest } = options;
    const { challenges = plain ? 'none' : 'preset', title = 'Stand-in board', description, rules, ...more } = rest;
    const { features, roles, flairs, suggested, ...knobs } = more;
    const board = new Board(this, { settings: {} }, new Key(), delegated ? new Key() : undefined);
    board.config = clean({
      name: name ?? undefined,
      title,
      description,
      rules,
      flairs,
      suggested,
      features: { ...(!plain && PRESET.features), ...features },
      roles: { [board.owner.address]: { role: 'owner' }, ...roles },
      pubsubTopic: readOnly ? undefined : board.signer.address,
      settings: {
        challenges: typeof challenges === 'string' ? CHALLENGES[challenges] : challenges,
        pages: pages === null ? undefined : { ...PRESET.pages, ...pages },
      },
    });
    if (name) this.names.set(name, board.key);
    this.#endings.push(() => board.stop());
    await Object.assign(board, knobs).start();
    return board;
  }

  /** A strict client, which goes through the gateway and the provider unless it is `direct`. */
  client({ direct = false } = {}): Client {
    if (direct) return new Client(directSource(this.backend), this.backend, this);
    const provider = new KuboBackend(this.provider);
    this.#endings.push(() => provider.stop());
    return new Client(gatewaySource(this.gateway.url), provider, this);
  }

  /** Today's RPC node, with no boards of its own yet. It reaches every other board on this network. */
  async rpc(): Promise<RpcNode> {
    const node = await new RpcNode(this, this.client({ direct: true })).start();
    this.#endings.push(() => node.stop());
    return node;
  }

  /** Another file host, besides `files`. The same certificate serves all. */
  async fileHost(): Promise<FileHost> {
    const host = await new FileHost().start(this.#services);
    this.#endings.push(() => host.stop());
    return host;
  }

  /** Throws if the stand-in itself went wrong in the background. */
  async stop(): Promise<void> {
    const [failure] = this.#failures;
    const ended = await Promise.allSettled(this.#endings.map(async (end) => end()));
    this.files.stop();
    this.blocker.stop();
    this.gateway.stop();
    this.#services.stop();
    if (failure) throw failure;
    for (const result of ended) if (result.status === 'rejected') throw result.reason;
  }

  async #start(): Promise<this> {
    await Promise.all(
      [this.gateway, this.provider, this.blocker, this.files].map((part) => part.start(this.#services)),
    );
    return this;
  }
}
