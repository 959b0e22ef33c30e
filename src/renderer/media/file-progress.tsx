import type { ReactNode } from 'react';

export function FileProgress(_props: { id: string }): ReactNode {
  return 'Fetching the full file…';
}
