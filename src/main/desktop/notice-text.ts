import type { ReplyNotice } from '#shared/model/watching';

const MOST_AT_ONCE = 3;

/** Linux's notification servers read a body as markup, with links and pictures. A title is always plain. */
function escapeMarkup(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

/** The notifications for replies that arrived together. Too many become one summary, which opens the first reply. */
export function noticesToShow(notices: readonly ReplyNotice[], platform: NodeJS.Platform): ReplyNotice[] {
  const [first] = notices;
  const shown =
    first && notices.length > MOST_AT_ONCE
      ? [{ ...first, title: `${notices.length} replies to you`, body: 'Click to open the first.' }]
      : notices;
  const readsMarkup = platform !== 'darwin' && platform !== 'win32';
  return shown.map((notice) => (readsMarkup ? { ...notice, body: escapeMarkup(notice.body) } : notice));
}
