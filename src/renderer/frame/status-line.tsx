import type { ReactNode } from 'react';
import type { NodeStatus } from '#shared/model/node';
import type { Standing } from '../board/standing';
import { useConnection } from '../connection/core';
import { counted } from '#shared/model/counted';
import { useNode } from '../node/node-state';
import { OutboxSummary } from '../outbox/outbox-summary';

function describeNetwork({ peer, problem, connectedCount, hosted, failed }: NodeStatus): Standing {
  if (peer === 'stopped') return { tone: 'idle', label: 'Idle until you open a board' };
  if (peer === 'starting') return { tone: 'busy', label: 'Starting the network…' };
  if (peer === 'restarting') return { tone: 'bad', label: `Restarting the network… ${problem?.message ?? ''}` };
  const peers = connectedCount === 0 ? 'No peers connected' : `${counted(connectedCount, 'peer')} connected`;
  if (failed.length > 0)
    return { tone: 'bad', label: `${counted(failed.length, 'board')} of yours did not start · ${peers}` };
  if (hosted.length > 0) return { tone: 'good', label: `Hosting ${counted(hosted.length, 'board')} · ${peers}` };
  return { tone: connectedCount > 0 ? 'good' : 'idle', label: peers };
}

export function StatusLine(): ReactNode {
  const lost = useConnection(({ state }) => state === 'lost');
  const status = useNode((state) => state.status);
  let standing: Standing = { tone: 'busy', label: 'Starting…' };
  if (lost) standing = { tone: 'bad', label: 'Reconnecting to Fiveleaf’s core…' };
  else if (status) standing = describeNetwork(status);
  return (
    <footer className="status-line">
      <span className={`dot dot-${standing.tone}`} />
      <span className="status-text clipped" role="status">
        {standing.label}
      </span>
      <OutboxSummary />
      {status && <span>{status.network === 'local' ? 'Local mode' : 'Public network'}</span>}
    </footer>
  );
}
