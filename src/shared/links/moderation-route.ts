export const MODERATION_PAGE = 'moderate';

/** The in-app route of a board's moderation view. Without a tab, the view opens where work is waiting. */
export function moderationRoute(address: string, tab?: string): string {
  return ['#', MODERATION_PAGE, address, tab].filter(Boolean).join('/');
}
