import { readFile } from 'node:fs/promises';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { withDeadline } from '#common/async/deadlines';
import { takeLock } from '#common/disk/folder-lock';
import { addressOfPrivateKey } from '#common/fivechan/keys';
import type { Log } from '#common/disk/log';
import { customChallenges } from './hosting/challenges';
import { hostingHandlers } from './hosting/handlers';
import { Host } from './hosting/host';
import { namesFile } from './ipfs/content/names-file';
import { moveIn, startEngine } from './start-engine';
import { Fleets } from './manager/config-folders';
import { startPkc, storedBoards } from './pkc/client';
import { hostedSource } from './hosting/hosted-source';
import type { LocalBoard } from './pkc/local-board';
import { Publishing } from './posting/exchanges';
import type { PeerConfig, PeerEvent, PeerHandlers } from '#common/peer-protocol';
import type { BoardSource } from './reading/board-source';
import { FollowedBoards } from './reading/followed-boards';
import { locatePost } from './reading/locate-post';
import { proofChecker } from './reading/verify-proof';

/** The peer of a core that was killed may still be stopping. */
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
    // The core starts another peer, and with it another Kubo.
    onLost: (cause) => {
      emit({ type: 'failing', cause });
      setImmediate(() => process.exit(1));
    },
  });
  await moveIn(engine, config, storedBoards(home.pkc));
  emit({ type: 'network', state: engine.network() });
  const pkc = await startPkc({ rpc: engine.rpc, folder: home.pkc, challenges: customChallenges(home.pkc), log });
  const hostParts = { pkc, engine, folder: home.pkc, emit, log };
  const host = new Host(hostParts);
  const rpcUrl = settings.engine === 'pkc-rpc' ? settings.pkcRpcUrl : undefined;
  const sourceOf = (board: LocalBoard | undefined): BoardSource | undefined => board && hostedSource(engine, board);
  const boards = new FollowedBoards({ engine, rpcUrl, emit, hosted: (address) => host.board(address).then(sourceOf) });
  host.changes.listen((address) => boards.renew(address, sourceOf(host.running(address))));
  const publishing = new Publishing(boards, settings.network, emit);
  const fleets = new Fleets({ host, pkcFolder: home.pkc, emit });
  await host.resume(config);
  await fleets.run(config.fleets);
  onConnectionsChange = (): void => {
    boards.checkAll();
    host.retryMissingFiles();
  };

  const noPeerHasIt = (): Error =>
    new FiveleafError(
      'unreachable',
      `No peer sent this file within ${LIMITS.fileFetchSeconds} seconds. Whoever has it may be offline.`,
    );

  const handlers: PeerHandlers = {
    ping: () => undefined,
    manage: (params) => fleets.run(params.fleets),
    managedBoards: async ({ folder, onceTried }) => {
      if (onceTried) await fleets.of(folder).whenTried();
      return fleets.of(folder).statuses();
    },
    glance: ({ folder, board }) => fleets.of(folder).glance(board) ?? null,
    preview: ({ folder, board, settings }) => fleets.of(folder).preview(board, settings),
    readBoard: ({ board, rpcUrl }) => fleets.withOwnBoard(board, rpcUrl, (port) => port.fields()),
    editBoard: ({ board, rpcUrl, fields }) =>
      fleets.withOwnBoard(board, rpcUrl, (port) =>
        port.edit(Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, value ?? undefined]))),
      ),
    revokeKey: ({ board, rpcUrl, privateKey }) =>
      fleets.withOwnBoard(board, rpcUrl, (port) => port.revokeRole(addressOfPrivateKey(privateKey))),
    setPeers: (params) => engine.setPeers(params.peers),
    ...hostingHandlers(host, hostParts),
    follow: ({ board, ...following }) => boards.follow(board, following),
    locate: ({ postId }) => locatePost(engine, postId),
    countFollowers: ({ board }) => engine.countFollowers(board),
    unfollow: ({ board }) => boards.unfollow(board),
    refresh: async ({ board, threads }) => (await boards.get(board)).refresh(threads),
    whenReachable: async ({ board }) => (await boards.get(board)).whenReachable(),
    publish: (params) => publishing.publish(params),
    answer: ({ exchange, answers }) => publishing.answer(exchange, answers),
    abort: ({ exchange }) => publishing.abort(exchange),
    queue: ({ board }) => publishing.queue(board),
    verifyProofs: ({ proofs, ...claim }) => Promise.all(proofs.map(proofChecker(claim))),
    namesFile: async ({ path, file }) => namesFile(path, await readFile(file)),
    saved: ({ request, failure }) => fleets.library.answer(request, failure),
    shareFile: async ({ holder, name, path }) => engine.shareFile(holder, name, await readFile(path)),
    unshareFile: ({ holder }) => engine.release(holder),
    whenFileTaken: async ({ board, cid }) =>
      host.has(board) ||
      engine.whenFetchedByPeer(cid, AbortSignal.timeout(FILE_TAKEN_WAIT_MS)).then(
        () => true,
        () => false,
      ),
    readFile: ({ path }) =>
      withDeadline(LIMITS.fileFetchSeconds, noPeerHasIt, (signal) =>
        engine.readFile(path, { maxBytes: LIMITS.fileBytes, signal }),
      ),
  };

  async function stop(): Promise<void> {
    fleets.library.close();
    await fleets.run([]);
    await Promise.all([boards.stop(), host.stop()]);
    await pkc.destroy();
    await engine.stop();
    unlock?.();
  }
  return { handlers, stop };
}
