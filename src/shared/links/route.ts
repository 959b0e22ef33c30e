import type { Target } from '../model/refs';
import { formatPlace } from './place';

/** The in-app route of a board or a thread. */
export function routeOf({ thread, ...board }: Target): string {
  return `#/${formatPlace(thread ? { view: 'thread', ...board, thread } : { view: 'index', page: 1, ...board })}`;
}
