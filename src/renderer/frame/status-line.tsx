import type { ReactNode } from 'react';
import type { Step } from '#shared/model/network';
import type { NodeStatus } from '#shared/model/node';
import { isUnproved, type Standing } from '../board/standing';
import { useConnection } from '../connection/core';
import { counted } from '#shared/model/counted';
import { useNode } from '../node/node-state';
import { useOutbox } from '../outbox/entries';
import { DumpSummary } from '../dump/dump-summary';
import { OutboxSummary } from '../outbox/outbox-summary';
import { PostingAs } from '../settings/identities-card';
import { PageStatusSlot } from './page-tools';

const STEPS: Record<Step, string> = {
  directory: 'Fetching the directory…',
  nameResolvers: 'Looking up the name…',
  trackers: 'Asking trackers for peers…',
  dialling: 'Connecting to peers…',
  gateways: 'Reading through a gateway…',
  pubsubProviders: 'Reaching the board through a pubsub provider…',
};
/** The steps that only a user's action starts. The other steps also run in the background. */
const ASKED_FOR: readonly Step[] = ['directory', 'nameResolvers'];

function describeWait({ peer, waitingFor }: NodeStatus, isAwaited: boolean): Standing | undefined {
  if (waitingFor && (isAwaited || ASKED_FOR.includes(waitingFor))) return { tone: 'busy', label: STEPS[waitingFor] };
  return isAwaited && peer === 'running' ? { tone: 'busy', label: 'Waiting for the board to answer…' } : undefined;
}

function describeNetwork(status: NodeStatus, hasUnproved: boolean): Standing {
  const { peer, problem, connectedCount, hosted, seeded, failed, endpoints } = status;
  if (peer === 'stopped') return { tone: 'idle', label: 'Idle until you open a board' };
  if (peer === 'starting') return { tone: 'busy', label: 'Starting the network…' };
  if (peer === 'restarting') return { tone: 'bad', label: `Restarting the network… ${problem?.message ?? ''}` };
  if (problem) return { tone: 'bad', label: problem.message };
  const peers = connectedCount === 0 ? 'No peers connected' : `${counted(connectedCount, 'peer')} connected`;
  if (failed.length > 0)
    return { tone: 'bad', label: `${counted(failed.length, 'board')} of yours did not start · ${peers}` };
  const tone = hasUnproved ? 'busy' : 'good';
  if (hosted.length > 0) return { tone, label: `Hosting ${counted(hosted.length, 'board')} · ${peers}` };
  if (seeded.length > 0) return { tone, label: `Seeding ${counted(seeded.length, 'board')} · ${peers}` };
  if (connectedCount === 0 && endpoints.some(({ kind, state }) => kind === 'gateways' && state === 'good'))
    return { tone: 'good', label: 'Connected through a gateway' };
  return { tone: connectedCount > 0 ? 'good' : 'idle', label: peers };
}

export function StatusLine(): ReactNode {
  const lost = useConnection(({ state }) => state === 'lost');
  const status = useNode((state) => state.status);
  const isSending = useOutbox(({ entries }) => entries.some((entry) => entry.status.state === 'sending'));
  const site = useNode(({ boards }) => boards?.find(({ source, reach }) => source && reach)?.source?.name);
  const hasUnproved = useNode(({ boards = [] }) =>
    boards.some((each) => isUnproved(each) && each.hosting?.state !== 'stopped'),
  );
  let standing: Standing = { tone: 'busy', label: 'Starting…' };
  if (lost) standing = { tone: 'bad', label: 'Reconnecting to Fiveleaf’s core…' };
  else if (site && status?.peer === 'stopped') standing = { tone: 'good', label: `Reading ${site}` };
  else if (status)
    standing = describeWait(status, status.isConnecting || isSending) ?? describeNetwork(status, hasUnproved);
  return (
    <footer className="status-line">
      <span className={`dot dot-${standing.tone}`} />
      <span className="status-text clipped" role="status" title={standing.label}>
        {standing.label}
      </span>
      <PageStatusSlot />
      <DumpSummary />
      <OutboxSummary />
      <PostingAs />
      {status && <span>{status.network === 'local' ? 'Local mode' : 'Public network'}</span>}
    </footer>
  );
}
