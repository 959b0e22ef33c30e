import { formatBytes } from './limits';

/** How far a transfer has got. */
export interface Progress {
  bytes: number;
  /** Absent if the size is not known. */
  total?: number;
}

export function formatProgress({ bytes, total }: Progress): string {
  return total === undefined ? formatBytes(bytes) : `${formatBytes(bytes)} of ${formatBytes(total)}`;
}
