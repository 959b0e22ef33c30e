import { readFile } from 'node:fs/promises';
import { FiveleafError } from '#shared/model/errors';
import { BUILT_IN } from '#shared/model/lifecycle';
import { LIMITS } from '#shared/model/limits';
import { withProgress } from '#common/async/progress';
import { takeLock } from '#common/disk/folder-lock';
import { addressOfPrivateKey } from '#common/fivechan/keys';
import type { Log } from '#common/disk/log';
import { ownChallenges } from './hosting/challenges';
import { FileChecks } from './hosting/brakes/file-checks';
import { hostingHandlers } from './hosting/handlers';
import { Host } from './hosting/host';
import { namesFile } from './ipfs/content/names-file';
import { whilePeersSend } from './ipfs/content/watch-peers';
import { moveIn, startEngine } from './start-engine';
import { ConfigFolders } from './manager/config-folders';
import { startPkc, storedBoards, type HostedBoard } from './pkc';
import { hostedSource } from './hosting/hosted-source';
import { Exchanges } from './posting/exchanges';
import type { PeerConfig, PeerEvent, PeerHandlers } from '#common/peer-protocol';
import type { BoardSource } from './reading/board-source';
import { FollowedBoards } from './reading/followed-boards';
import { locatePost } from './reading/locate-post';
import { RemoteBoard } from './reading/remote-board';
import { proofChecker } from './reading/verify-proof';
import { NodeBoard } from './rpc/node-board';
import { Seeder } from './seeding/seeder';

/** How long to wait for the lock, which the peer process of a killed core may still hold while it stops. */
const LOCK_WAIT_MS = 15_000;
const FILE_TAKEN_WAIT_MS = 10_000;

export interface Peer {
  handlers: PeerHandlers;
  stop(): Promise<void>;
}

export async function startPeer(config: PeerConfig, emit: (event: PeerEvent) => void, log: Log): Promise<Peer> {
  const { home, settings } = config;
  const unlock = takeLock(home.peerLock, LOCK_WAIT_MS);
  if (!unlock) throw new FiveleafError('conflict', `Another Fiveleaf network process is still using ${home.root}.`);

  let onConnectionsChange = (): void => undefined;
  let connectedCount = 0;
  const engine = await startEngine(config, {
    log,
    onNetworkChange: (state) => {
      emit({ type: 'network', state });
      if (state.connectedCount !== connectedCount) onConnectionsChange();
      connectedCount = state.connectedCount;
    },
    onEvidence: (evidence) => emit({ type: 'evidence', evidence }),
    // The core starts another peer, and with it another Kubo.
    onLost: (cause) => {
      emit({ type: 'failing', cause });
      setImmediate(() => process.exit(1));
    },
  });
  await moveIn(engine, config, storedBoards(home.pkc));
  emit({ type: 'network', state: engine.network() });
  const runner = await startPkc({ rpc: engine.rpc, folder: home.pkc, challenges: ownChallenges(settings, log), log });
  const hostParts = { runner, engine, folder: home.pkc, files: new FileChecks(emit), emit, log };
  const host = new Host(hostParts);
  const rpcUrl = settings.engine === 'pkc-rpc' ? settings.pkcRpcUrl : undefined;
  const sourceOf = (board: HostedBoard | undefined): BoardSource | undefined => board && hostedSource(engine, board);
  const openRemote = async (address: string): Promise<BoardSource> =>
    rpcUrl === undefined ? new RemoteBoard(engine, address) : NodeBoard.open(rpcUrl, address);
  const boards = new FollowedBoards({
    engine,
    emit,
    isThroughNode: rpcUrl !== undefined,
    open: async (address) => sourceOf(await host.board(address)) ?? openRemote(address),
  });
  host.changes.listen((address) => boards.renew(address, sourceOf(host.running(address))));
  const exchanges = new Exchanges(boards, settings.network, emit);
  const configFolders = new ConfigFolders({ host, emit });
  await host.resume(config);
  await configFolders.run(config.configFolders);
  const seeder = new Seeder({ engine, emit, log, limitBytes: settings.seedMegabytes * 1024 * 1024 });
  await seeder.set(config.seededBoards);
  onConnectionsChange = (): void => {
    boards.checkAll();
    seeder.retryAll();
    host.retryMissingFiles();
  };

  const handlers: PeerHandlers = {
    manage: (params) => configFolders.run(params.configFolders),
    managedBoards: async ({ folder, onceTried }) => {
      if (onceTried) await configFolders.of(folder).whenTried();
      return configFolders.of(folder).statuses();
    },
    overview: ({ folder, board }) => configFolders.of(folder).overview(board) ?? null,
    preview: ({ folder, board, settings }) => configFolders.of(folder).preview(board, settings),
    readBoard: ({ board, rpcUrl }) => configFolders.withOwnBoard(board, rpcUrl, (port) => port.fields()),
    editBoard: ({ board, rpcUrl, fields }) =>
      configFolders.withOwnBoard(board, rpcUrl, (port) =>
        port.edit(Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, value ?? undefined]))),
      ),
    revokeKey: ({ board, rpcUrl, privateKey }) =>
      configFolders.withOwnBoard(board, rpcUrl, async (port) => {
        await port.revokeRole(addressOfPrivateKey(privateKey));
        // Only a manager can change the bump limit of a board that is hosted here.
        if (!port.isRemote) await port.setBumpLimit(BUILT_IN.bumpLimit);
      }),
    setPeers: (params) => engine.setPeers(params.peers),
    seed: (params) => seeder.set(params.boards),
    ...hostingHandlers(host, hostParts),
    follow: ({ board, ...following }) => boards.follow(board, following),
    locate: ({ postId }) => locatePost(engine, postId),
    countFollowers: ({ board }) => engine.countFollowers(board),
    unfollow: ({ board }) => boards.unfollow(board),
    refresh: async ({ board, threads, anew }) => (await boards.get(board)).refresh(threads, anew),
    readWhole: async ({ board, thread }) => (await boards.get(board)).readWhole(thread),
    whenReachable: async ({ board }) => (await boards.get(board)).whenReachable(),
    send: (params) => exchanges.send(params),
    answer: ({ exchange, answers }) => exchanges.answer(exchange, answers),
    abort: ({ exchange }) => exchanges.abort(exchange),
    callHost: (params) => exchanges.callHost(params),
    queue: ({ board }) => exchanges.queue(board),
    verifyProofs: ({ proofs, ...claim }) => Promise.all(proofs.map(proofChecker(claim))),
    namesFile: async ({ path, file }) => namesFile(path, await readFile(file)),
    saved: ({ request, failure }) => configFolders.library.answer(request, failure),
    shareFile: async ({ holder, name, path }) => engine.shareFile(holder, name, await readFile(path)),
    unshareFile: ({ holder }) => engine.release(holder),
    whenFileTaken: async ({ board, cid }) =>
      host.has(board) ||
      engine.whenFetchedByPeer(cid, AbortSignal.timeout(FILE_TAKEN_WAIT_MS)).then(
        () => true,
        () => false,
      ),
    readFile: ({ path }) =>
      withProgress(
        (progress) => progress && emit({ type: 'file-progress', path, progress }),
        (onProgress) =>
          whilePeersSend({ maxBytes: LIMITS.fileBytes, onProgress }, (options) => engine.readFile(path, options)),
      ),
  };

  async function stop(): Promise<void> {
    configFolders.library.close();
    await configFolders.run([]);
    await Promise.all([boards.stop(), host.stop(), seeder.stop()]);
    await runner.stop();
    await engine.stop();
    unlock?.();
  }
  return { handlers, stop };
}
