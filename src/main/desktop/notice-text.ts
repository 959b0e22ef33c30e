import type { ReplyNotice } from '#shared/model/watching';

const MOST_AT_ONCE = 3;

/** Linux's notification servers read a body as markup, with links and pictures. A title is always plain. */
function escapeMarkup(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

/** The notice with a body that the system shows as it is written. */
export function asPlainText<Notice extends { body: string }>(notice: Notice, platform: NodeJS.Platform): Notice {
  return platform === 'darwin' || platform === 'win32' ? notice : { ...notice, body: escapeMarkup(notice.body) };
}

/** The notifications for replies that arrived together. Too many become one summary, which opens the first reply. */
export function noticesToShow(notices: readonly ReplyNotice[], platform: NodeJS.Platform): ReplyNotice[] {
  const [first] = notices;
  const shown =
    first && notices.length > MOST_AT_ONCE
      ? [{ ...first, title: `${notices.length} replies to you`, body: 'Click to open the first.' }]
      : notices;
  return shown.map((notice) => asPlainText(notice, platform));
}
