import { formatBytes } from './limits';

/** How far this node has got with another owner's board that it seeds. */
export interface Seeding {
  /** `waiting` has had no record from a peer since Fiveleaf started, or only one that has expired. `full` has reached the limit. */
  state: 'waiting' | 'fetching' | 'whole' | 'full' | 'failed';
  problem?: string;
  /** Whether this node can give readers a record of the board. One expires 48 hours after its host signed it. */
  isServed: boolean;
  /** What is kept on disk, replaced pages included. */
  bytes: number;
  limitBytes: number;
  /** Unix seconds of the newest record. */
  publishedAt?: number;
}

export function describeSeeding({ state, problem, isServed, bytes, limitBytes }: Seeding): string {
  const size = `${formatBytes(bytes)} of ${formatBytes(limitBytes)}`;
  if (state === 'waiting' && isServed)
    return `Waiting for the board’s host. What was kept is served meanwhile (${size}).`;
  if (state === 'waiting')
    return 'Waiting for the board’s host. If that is behind a router, it can connect only if others can reach this node.';
  if (state === 'fetching') return 'Fetching the board’s pages.';
  if (state === 'whole') return `The whole board is kept (${size}).`;
  if (state === 'failed') return `The board is not up to date. ${problem ?? ''}`.trim();
  return `Only a part of the board is kept, since it is over the limit of ${formatBytes(limitBytes)}. Raise the setting seedMegabytes.`;
}
