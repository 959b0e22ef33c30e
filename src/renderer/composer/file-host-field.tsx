import type { ReactNode } from 'react';
import { changeSettings } from '../node/change-settings';
import { useNode } from '../node/node-state';

const COSTS = {
  node: 'Peers fetch it from you, so they can link your IP address to this post.',
  catbox: 'Catbox sees your IP address and its viewers’, and you cannot take the file back.',
} as const;

export function FileHostField({ disabled }: { disabled: boolean }): ReactNode {
  const host = useNode(({ settings }) => settings?.fileHost ?? 'node');
  return (
    <div className="composer-row">
      <select
        aria-label="Where the file goes"
        value={host}
        disabled={disabled}
        onChange={({ target }) =>
          changeSettings('settings.setNetwork', { fileHost: target.value === 'catbox' ? 'catbox' : 'node' })
        }
      >
        <option value="node">Share from this node</option>
        <option value="catbox">Upload to Catbox</option>
      </select>
      <span className="hint">{COSTS[host]}</span>
    </div>
  );
}
