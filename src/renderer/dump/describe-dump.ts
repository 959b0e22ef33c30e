import { counted } from '#shared/model/counted';
import type { Dump } from '#shared/model/dump';

export function progressOf({ state, posted, posts }: Dump): string {
  if (state === 'draft') return `Dump of ${counted(posts.length, 'post')}, not started`;
  return `Dump${state === 'paused' ? ' paused' : ''}: ${posted} of ${posted + posts.length} sent`;
}
