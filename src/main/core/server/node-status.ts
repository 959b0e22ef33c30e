import type { ApiEvent } from '#shared/api/events';
import type { Step, NetworkSettings } from '#shared/model/network';
import type { NetworkState, NodeStatus } from '#shared/model/node';
import type { Emitter } from '#common/async/emitter';
import type { Waits } from '#common/async/waits';
import type { HostedBoards } from '../hosting/hosted-boards';
import type { ReachJudge } from '../hosting/reach-judge';
import type { SeededBoards } from '../hosting/seeded-boards';
import type { PeerSupervisor } from '../processes/peer-supervisor';
import type { FivechanSite } from '../sites/fivechan/site';
import type { Store } from '../store/store';

const NO_NETWORK: NetworkState = { addresses: [], connectedCount: 0, peers: [], exposure: 'hidden', endpoints: [] };

interface StatusParts {
  store: Store;
  events: Emitter<ApiEvent>;
  peer: PeerSupervisor;
  hosted: HostedBoards;
  seeded: SeededBoards;
  judge: ReachJudge;
  fivechan: FivechanSite;
  waits: Waits<Step>;
  networkIsFixed: boolean;
  networkSettings(): NetworkSettings;
}

/** Pushes the node's status whenever a part of it changes, and returns the function that gives it. */
export function reportStatus(parts: StatusParts): () => NodeStatus {
  const { store, events, peer, hosted, seeded, judge, fivechan, waits, networkSettings, networkIsFixed } = parts;
  let networkState = NO_NETWORK;
  const status = (): NodeStatus => ({
    ...networkState,
    peers: store.settings
      .get()
      .peers.map(
        (address) => networkState.peers.find((link) => link.address === address) ?? { address, connected: false },
      ),
    network: networkSettings().network,
    networkIsFixed,
    engine: networkSettings().engine,
    waitingFor: waits.latest ?? networkState.waitingFor,
    isConnecting: fivechan.isConnecting,
    peer: peer.state,
    problem: peer.problem ?? peer.backlog.problem ?? hosted.trouble(),
    hosted: store.boards.hosted().map(({ board }) => board),
    failed: hosted.failed(),
    stopped: hosted.stopped(),
    seeded: seeded.addresses(),
    isResident: judge.isResident,
    warnings: judge.warnings(),
    identity: store.identities.current.address,
  });
  const push = (): void => events.emit({ type: 'node', status: status() });

  events.listen((event) => {
    if (event.type === 'boards') push();
  });
  peer.events.listen((event) => {
    if (event.type !== 'network') return;
    networkState = event.state;
    push();
  });
  peer.backlog.changes.listen(push);
  waits.changes.listen(push);
  peer.stateChanges.listen((state) => {
    if (state === 'restarting') networkState = NO_NETWORK;
    push();
  });
  return status;
}
