import { parseFileLink } from '#shared/links/file-link';
import type { Token } from '#shared/model/tokens';
import type { BoardDetails } from '#shared/model/board';
import type { PostMarks, StaffRole } from '#shared/model/post';
import { LIMITS } from '#shared/model/limits';
import type { FileRecord, PostRecord, ThreadRecord } from '#common/records';
import { postIdOf, type RawBoard, type RawOpener, type RawPost } from './answers';
import { asTyped } from '#shared/markup/site-html/as-typed';
import { htmlToText, htmlToTokens } from '#shared/markup/site-html/to-tokens';
import { siteFiles } from './file-records';
import { pageUrl, type PostOrigin } from './site-config';

// A site's JSON, as Fiveleaf's plain records.

export type { PostOrigin };

const ROLES = new Map<string, StaffRole>(
  Object.entries({ founder: 'owner', admin: 'admin', admin_highlight: 'admin' } as const),
);

/** An embed is a stranger's HTML. Only the address in it is taken. */
function embedOf({ embed = '' }: RawPost): FileRecord[] {
  const url = htmlToText(/https?:\/\/[^\s"'<>]+/.exec(embed)?.[0] ?? '');
  const link = parseFileLink(url);
  return link ? [{ url, name: link.name, kind: 'link', spoiler: false }] : [];
}

/** Turns references to other boards into links, since a board's name means something only on this site. */
function withSiteLinks(tokens: readonly Token[], origin: PostOrigin, here: string): Token[] {
  return tokens.map((token): Token => {
    if ('children' in token) return { ...token, children: withSiteLinks(token.children, origin, here) };
    if (token.type === 'board')
      return { type: 'link', text: token.text, href: pageUrl(origin.config, { board: token.board }) };
    if (token.type !== 'quote') return token;
    const { text, number, board = origin.board, thread } = token;
    if (board === origin.board) return { type: 'quote', text, number, ...(thread && thread !== here && { thread }) };
    return {
      type: 'link',
      text,
      href: pageUrl(origin.config, { board: board.toWellFormed(), thread: thread ?? String(number) }, String(number)),
    };
  });
}

function marksOf({ trip, id, country, country_name: countryName, flag_name: flagName, email }: RawPost): PostMarks {
  const label = htmlToText(flagName || countryName || '');
  const isCountry = !flagName && /^(?!XX)[A-Z]{2}$/.test(country ?? '');
  return {
    ...(trip && { trip: htmlToText(trip).slice(0, 30) }),
    ...(id && {
      posterId: { text: id.slice(0, 30), hue: Buffer.from(id).reduce((hue, code) => (hue * 31 + code) % 360, 0) },
    }),
    ...(label && { flags: [{ label, ...(isCountry && { country }) }] }),
    ...(email?.toLowerCase() === 'sage' && { sage: true }),
  };
}

/** Converts a site's post. The `proof` is unsigned: it is the post as the site sent it, for an export to carry. */
export function sitePostRecord(origin: PostOrigin, raw: RawPost): PostRecord {
  const { config, board } = origin;
  const thread = String(raw.resto || raw.no);
  const tokens = withSiteLinks(htmlToTokens(raw.com ?? '', pageUrl(config, { board, thread })), origin, thread);
  const { files, leftOut } = siteFiles(origin, raw);
  leftOut.push(...(raw.left_out ?? []));
  if ((raw.com?.length ?? 0) > LIMITS.commentCharacters)
    leftOut.push(`Not shown: the text past the limit of ${LIMITS.commentCharacters.toLocaleString('en')} characters.`);
  return {
    id: postIdOf(raw),
    number: raw.no,
    timestamp: raw.time,
    subject: htmlToText(raw.sub ?? '').trim() || undefined,
    name: htmlToText(raw.name ?? '').trim() || undefined,
    role: raw.capcode && raw.capcode !== 'verified' ? (ROLES.get(raw.capcode.toLowerCase()) ?? 'moderator') : undefined,
    ...marksOf(raw),
    ...(raw.archive_copy && { archiveCopy: raw.archive_copy }),
    ...(raw.was_deleted && { wasDeleted: true }),
    text: asTyped(tokens),
    tokens,
    files: [...files, ...embedOf(raw)],
    ...(leftOut.length > 0 && { leftOut }),
    repliesTo: [],
    proof: JSON.stringify({ site: { kind: config.kind, url: config.url, mediaUrl: config.mediaUrl }, post: raw }),
  };
}

export function siteThreadRecord(
  origin: PostOrigin,
  raw: RawOpener,
  replyCount: number,
  bumpedAt: number,
): ThreadRecord {
  return {
    op: sitePostRecord(origin, raw),
    replyCount,
    fileCount: raw.images,
    bumpedAt,
    pinned: Boolean(raw.sticky),
    locked: Boolean(raw.closed || raw.locked) && !raw.archived,
    archived: Boolean(raw.archived),
  };
}

export function siteBoardDetails(board: string, raw?: RawBoard): BoardDetails {
  const { title, meta_description: description, ws_board: isSafe, per_page: perPage, pages } = raw ?? {};
  return {
    title: title ? `/${board}/ – ${htmlToText(title)}` : `/${board}/`,
    description: description && htmlToText(description),
    rules: [],
    ...(isSafe === 0 && { adult: true }),
    ...(perPage && pages && { room: { threads: perPage * pages } }),
  };
}
