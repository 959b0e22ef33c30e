import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { Board, type Surroundings } from '../board/board';
import { CHALLENGE_KINDS } from '../board/challenge-kinds';
import { SORT_KINDS } from '../board/sorts';
import { omit, type Fields } from '../wire/json';
import { Key, toBase64 } from '../wire/key';
import type { Message } from '../wire/message';
import { PUBLICATION_TYPES } from '../wire/shapes';
import { signerOf } from '../wire/signature';
import { addressIn, relay, SUCCESS, type Call, type Methods, type Subscription } from './call';
import { checkCreation, checkEdit, describeNode } from './edits';
import { RpcError } from './error';

const DEFAULT_CHALLENGE = { name: 'question', options: { question: 'What is the password?', answer: randomUUID() } };

/** Settings that name no challenges get one that nobody can answer. */
const withChallenges = (settings?: Fields) => ({
  ...settings,
  challenges: settings?.challenges ?? [DEFAULT_CHALLENGE],
});
const stateOf = (board: Board) => (!board.started ? 'stopped' : board.record ? 'succeeded' : 'publishing-ipns');

function payloadOf(board: Board): Fields {
  const { address, publicKey } = board.signer;
  const local = {
    address: board.address,
    signer: { type: 'ed25519', publicKey: toBase64(publicKey), address, shortAddress: address.slice(8, 20) },
    ...(board.anchor && { anchor: { publicKey: board.key }, anchorRecordSequence: '0' }),
    settings: board.config.settings,
    started: board.started,
    startedState: stateOf(board),
    _usingDefaultChallenge: board.config.settings.challenges?.[0]?.options?.answer === DEFAULT_CHALLENGE.options.answer,
  };
  if (!board.record) return { localCommunity: { ...board.records.heading(), ...local } };
  return { community: board.record, localCommunity: local, runtimeFields: { updateCid: board.recordCid } };
}

/** Adds the author's address, key and karma to a request, as the board's own node reports it. */
function annotated(board: Board, payload: Fields): Fields {
  const type = PUBLICATION_TYPES.find((each) => payload[each])!;
  const [publication, publicKey] = [payload[type], signerOf(payload[type])];
  const community = board.posts.standing(board.posts.by(publicKey));
  const author = { ...publication.author, address: publication.author?.name ?? publicKey, publicKey, community };
  return { ...payload, [type]: { ...publication, author } };
}

function listen<Args extends unknown[]>(
  { signal }: Subscription,
  emitter: EventEmitter,
  event: string,
  listener: (...args: Args) => void,
) {
  emitter.on(event, listener as () => void);
  signal.addEventListener('abort', () => emitter.off(event, listener as () => void));
}

/** The boards of an RPC node, and its methods for them. */
export class Hosting {
  readonly boards: Board[] = [];
  /** The names of the challenges and sorts that the node has. */
  readonly installed = new Set([...Object.keys(CHALLENGE_KINDS), ...Object.keys(SORT_KINDS)]);
  readonly #around: Surroundings;
  /** Emits `list` when the list of boards changes, and a board's key when that board is started or stopped. */
  readonly #events = new EventEmitter().setMaxListeners(0);

  constructor(around: Surroundings) {
    this.#around = around;
  }

  add(board: Board): Board {
    this.boards.push(board);
    this.#events.emit('list');
    return board;
  }

  find(name: unknown, publicKey: unknown): Board | undefined {
    addressIn(name, publicKey);
    return this.boards.find((board) => name && board.name === name) ?? this.boards.find(({ key }) => key === publicKey);
  }

  /** Sends the board as it is, and again whenever it changes. A start subscription ends when the board stops. */
  follow(board: Board, subscription: Subscription, isStart: boolean): void {
    let isOver = false;
    const update = () => {
      if (isOver) return;
      subscription.send('update', payloadOf(board));
      subscription.send(isStart ? 'startedstatechange' : 'updatingstatechange', { state: stateOf(board) });
      isOver = isStart && !board.started;
    };
    update();
    listen(subscription, board, 'record', update);
    listen(subscription, this.#events, board.key, update);
    if (!isStart) return;
    listen(subscription, board, 'message', (message: Message, payload?: Fields) => {
      if (!isOver)
        relay(subscription, message, message.type === 'CHALLENGEREQUEST' ? annotated(board, payload!) : payload);
    });
  }

  readonly methods: Methods = {
    communitiesSubscribe: (_, call) => {
      const subscription = call.subscribe('communitiesNotification');
      const send = () =>
        subscription.send('communitieschange', {
          communities: this.boards.map(({ name, key, started }) => ({ name, publicKey: key, started })),
        });
      send();
      listen(subscription, this.#events, 'list', send);
    },
    settingsSubscribe: (_, call) =>
      call.subscribe('settingsNotification').send('settingschange', describeNode(this.installed)),
    createCommunity: (options) => {
      checkCreation(options, this.installed);
      const signer = new Key(options.signer && Buffer.from(options.signer.privateKey, 'base64'));
      const config = {
        pubsubTopic: signer.address,
        ...omit(options, 'signer'),
        settings: withChallenges(options.settings),
      };
      return payloadOf(this.find(undefined, signer.address) ?? this.add(new Board(this.#around, config, signer)));
    },
    startCommunity: (params, call) => this.#start(this.#local(params, 'ATTEMPTING_TO_START_A'), call),
    startedCommunitySubscribe: (params, call) => {
      const board = this.#local(params, 'ATTEMPTING_TO_START_A');
      if (!board.started)
        throw new RpcError('ERR_RPC_COMMUNITY_NOT_RUNNING', `${board.address} was stopped on purpose`);
      return this.#start(board, call);
    },
    stopCommunity: async (params) => {
      const board = this.#local(params, 'TRYING_TO_STOP');
      if (!board.started)
        throw new RpcError(
          'ERR_RPC_CLIENT_TRYING_TO_STOP_COMMUNITY_THAT_IS_NOT_RUNNING',
          `${board.address} is not running`,
        );
      await board.stop();
      this.#changed(board);
      return SUCCESS;
    },
    deleteCommunity: async (params) => {
      const board = this.#local(params, 'TRYING_TO_DELETE');
      this.boards.splice(this.boards.indexOf(board), 1);
      await board.stop();
      this.#changed(board);
      return SUCCESS;
    },
    editCommunity: async (params) => {
      checkEdit(params.editOptions, this.installed);
      const board = this.#local(params, 'TRYING_TO_EDIT');
      const { address, ...changes } = params.editOptions;
      if (address !== undefined) changes.name ??= address === board.key ? null : address;
      if ('settings' in changes) changes.settings = withChallenges(changes.settings);
      const before = board.name;
      await board.edit(changes);
      if (board.name !== before) this.#events.emit('list');
      if (!board.started) this.#events.emit(board.key);
      return payloadOf(board);
    },
  };

  #local({ name, publicKey }: Fields, doing: string): Board {
    const board = this.find(name, publicKey);
    if (board) return board;
    throw new RpcError(
      `ERR_RPC_CLIENT_${doing}_REMOTE_COMMUNITY`,
      `${name ?? publicKey} is not a community of this node`,
    );
  }

  #changed(board: Board): void {
    this.#events.emit(board.key);
    this.#events.emit('list');
  }

  /** Starts a board. The call is answered without waiting for the first record. */
  #start(board: Board, call: Call): void {
    if (!board.started) {
      board.start().catch(this.#around.fail);
      this.#changed(board);
    }
    this.follow(board, call.subscribe('startCommunity'), true);
  }
}
