import { setImmediate } from 'node:timers/promises';
import { crosspostOrigin, crosspostTokens, tokensWithCrossposts } from '#shared/markup/crossposts';
import { tokenizePost } from '#shared/markup/dialects';
import { element, escapeHtml } from '#shared/markup/html/escape';
import { renderHtml } from '#shared/markup/html/render-html';
import { linkPosts, type LinkedPost, type PostLinks } from '#shared/markup/post-links';
import { tokensOf } from '#shared/markup/post-tokens';
import { threadTitle } from '#shared/markup/thread-title';
import { flatten, type Token } from '#shared/model/tokens';
import { formatBytes } from '#shared/model/limits';
import { isFile, isLost, type Attachment, type Post } from '#shared/model/post';
import { archiveMarks } from '#shared/model/archive-site';
import { noticesOf } from '#shared/model/post-notices';
import type { BoardRef } from '#shared/model/refs';
import { REMOVAL_WORDING } from '#shared/model/removal-wording';
import { loadEnrich } from '#common/enrich';
import { dateOf, thumbnailSize } from './chan-json';
import style from './page.css?raw';
import type { FileToCopy, ThreadSnapshot } from './snapshot';

/** As much of a snapshot as the page shows. */
type PageSource = Pick<ThreadSnapshot, 'boardTitle' | 'link' | 'posts' | 'files'> & {
  ref: BoardRef;
  thread: { op: Post };
};

const POLICY =
  "default-src 'none'; img-src 'self' file:; media-src 'self' file:; style-src 'unsafe-inline'; font-src data:";
const OUTSIDE = 'noopener noreferrer nofollow';

const text = (tag: string, className: string, content: string): string =>
  element(tag, { class: className }, escapeHtml(content));
const hrefOf = ({ name }: FileToCopy): string => name.split('/').map(encodeURIComponent).join('/');
const quoteOf = ({ number }: LinkedPost): string =>
  element('a', { class: 'quote-link', href: `#p${number}` }, `&gt;&gt;${number}`);

function reasonOf(label: string, reason: string | undefined): string {
  return reason ? element('p', { class: 'note' }, `${label}: ${element('bdi', {}, escapeHtml(reason))}`) : '';
}

function timeOf(date: Date): string {
  const iso = date.toISOString();
  return element('time', { datetime: iso }, `${iso.slice(0, 10)} ${iso.slice(11, 19)} UTC`);
}

/** Strikes out quotes of posts in other threads, which have nowhere to lead. */
function withoutDeadQuotes(tokens: readonly Token[], numbers: ReadonlyMap<unknown, Post>): Token[] {
  return tokens.map((token) => {
    if ('children' in token) return { ...token, children: withoutDeadQuotes(token.children, numbers) };
    const isDead = token.type === 'quote' && !token.board && !numbers.has(token.number);
    return isDead ? { type: 'style', style: 'strike', children: [{ type: 'text', text: token.text }] } : token;
  });
}

function writeFile({ files }: PageSource, attachment: Attachment, isOp: boolean): string {
  const { id, url, name, download, spoiler, blocked, takenDown, stored, opaque, alt } = attachment;
  const line = (content: string): string => element('div', { class: 'file-line' }, content);
  if (blocked || isLost(attachment)) return line('File deleted.');
  const { file, original, thumbnail } = files.get(id) ?? {};
  const isDownload = download === true || file?.kind === 'opaque';
  const link = element(
    'a',
    original ? { href: hrefOf(original), download: isDownload ? '' : undefined } : { href: url, rel: OUTSIDE },
    element('bdi', {}, escapeHtml(isFile(attachment) ? name : url)),
  );
  if (!file) return line(isFile(attachment) ? `File: ${link} (not saved)` : `Link: ${link}`);
  const { unproven, differs } = stored ?? opaque ?? {};
  const facts = [
    formatBytes(file.bytes),
    file.width && `${file.width}×${file.height}`,
    !original && 'thumbnail only',
    isDownload && 'download only',
    takenDown && 'deleted from the site',
    unproven && 'unverified',
    differs && 'differs from its post',
  ];
  const fileLine = line(`File: ${link} (${facts.filter(Boolean).join(', ')})`);
  if (isDownload) return fileLine;
  const { width, height } = thumbnailSize(isOp, file.width, file.height);
  const picture =
    thumbnail &&
    `<img src="${escapeHtml(hrefOf(thumbnail))}" alt="${escapeHtml(alt ?? name)}" width="${width}" height="${height}">`;
  const href = original && hrefOf(original);
  const shown = picture
    ? element('a', { href }, picture)
    : element(file.kind, { src: href, controls: '', preload: 'metadata' }, '');
  const box = spoiler
    ? element('details', { class: 'file' }, `<summary>Spoiler</summary>${shown}`)
    : element('div', { class: 'file' }, shown);
  return fileLine + box;
}

/** One file floats beside the text. Several stand in a row above it. */
function writeFiles(snapshot: PageSource, { files }: Post, level: number | undefined, isOp: boolean): string {
  const written = files.filter(({ crosspost }) => crosspost === level).map((file) => writeFile(snapshot, file, isOp));
  if (written.length <= 1) return written.join('');
  return element('div', { class: 'files' }, written.map((file) => element('div', {}, file)).join(''));
}

async function writeCrosspost(snapshot: PageSource, post: Post, level: number): Promise<string> {
  const crosspost = post.crossposts?.[level];
  if (!crosspost) return '';
  const tokens = crosspostTokens(crosspost);
  const header = [
    text('bdi', 'note', `Crossposted from ${crosspostOrigin(crosspost)}:`),
    crosspost.subject && text('bdi', 'subject', crosspost.subject),
    text('bdi', 'name', crosspost.name ?? 'Anonymous'),
    crosspost.trip && text('span', 'trip', crosspost.trip),
    timeOf(dateOf(crosspost)),
  ];
  const body = [
    element('header', {}, header.filter(Boolean).join(' ')),
    writeFiles(snapshot, post, level, false),
    renderHtml(tokens, await loadEnrich(tokens, 'htmlAndMathml')),
    await writeCrosspost(snapshot, post, level + 1),
  ];
  return element('div', { class: 'crosspost' }, body.join(''));
}

async function writeEdits(post: Post, byNumber: ReadonlyMap<unknown, Post>): Promise<string> {
  if (!post.edited) return '';
  let html = element('summary', {}, `Edited ${timeOf(dateOf({ timestamp: post.edited.at }))}`);
  for (const earlier of post.edited.earlier) {
    const tokens = withoutDeadQuotes(tokenizePost({ ...post, text: earlier.text }), byNumber);
    const marks = [earlier.trip ?? [], earlier.rolls ?? []].flat().map((mark) => ` · ${text('bdi', 'note', mark)}`);
    html += element('p', { class: 'note' }, `As of ${timeOf(dateOf(earlier))}${marks.join('')}`);
    html += renderHtml(tokens, await loadEnrich(tokens, 'htmlAndMathml'));
  }
  return element('details', {}, html);
}

async function writePost(
  snapshot: PageSource,
  post: Post,
  links: PostLinks,
  byNumber: ReadonlyMap<unknown, Post>,
): Promise<string> {
  const isOp = post === snapshot.thread.op;
  const tokens = withoutDeadQuotes(tokensOf(post), byNumber);
  const header = [
    post.subject && text('bdi', 'subject', post.subject),
    text('bdi', 'name', post.name ?? 'Anonymous'),
    post.trip && text('span', 'trip', post.trip),
    post.posterId && text('span', 'note', `ID: ${post.posterId.text}`),
    ...(post.flags ?? []).map(({ label }) => text('bdi', 'note', `[${label}]`)),
    post.role && text('span', 'role', `## ${post.role}`),
    ...archiveMarks(post).map((mark) => text('bdi', 'note', `[${mark}]`)),
    timeOf(dateOf(post)),
    post.number !== undefined && element('a', { class: 'number', href: `#p${post.number}` }, `No.${post.number}`),
    links.backlinks.length > 0 && element('span', { class: 'backlinks' }, links.backlinks.map(quoteOf).join(' ')),
  ];
  let body = [
    writeFiles(snapshot, post, undefined, isOp),
    ...links.unquoted.map((other) => element('div', {}, quoteOf(other))),
    renderHtml(tokens, await loadEnrich(tokens, 'htmlAndMathml')),
    await writeCrosspost(snapshot, post, 0),
    ...noticesOf(post).map((notice) => text('p', 'note', notice)),
    ...(post.rolls ?? []).map((roll) => text('p', 'subject', roll)),
    await writeEdits(post, byNumber),
    reasonOf('Staff note', post.staffNote),
  ].join('');
  if (post.removal) {
    const note = `This post was ${REMOVAL_WORDING[post.removal.by]}.`;
    body = post.removal.kept ? element('details', {}, element('summary', {}, note) + body) : text('p', 'note', note);
    body += reasonOf('Reason', post.removal.reason);
  }
  // A purged post's number can be handed out again, and quotes mean the later post.
  const id = byNumber.get(post.number) === post ? `p${post.number}` : undefined;
  return element(
    'article',
    { id, class: isOp ? 'op' : 'reply' },
    element('header', {}, header.filter(Boolean).join(' ')) + body,
  );
}

/** The thread as one page with no script, which asks for nothing but the files beside it. */
export async function writePage(snapshot: PageSource): Promise<string> {
  const { ref, boardTitle, link, thread, posts } = snapshot;
  const byNumber = new Map(posts.map((post) => [post.number, post]));
  const articles: string[] = [];
  for (const { post, links } of linkPosts(posts)) {
    articles.push(await writePost(snapshot, post, links, byNumber));
    await setImmediate();
  }
  const allTokens = (post: Post): Token[] => [
    ...tokensWithCrossposts(post),
    ...(post.edited?.earlier ?? []).flatMap((earlier) => tokenizePost({ ...post, text: earlier.text })),
  ];
  const hasMath = posts.some((post) => flatten(allTokens(post)).some(({ type }) => type === 'math'));
  const title = escapeHtml(threadTitle(thread.op));
  const source = `From ${element('bdi', {}, escapeHtml(boardTitle ?? ref.board))} on ${element('a', { href: link, rel: OUTSIDE }, escapeHtml(ref.site))}, exported with Fiveleaf on ${timeOf(new Date())}.`;
  return [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    '<meta name="viewport" content="width=device-width"><meta name="referrer" content="no-referrer">',
    '<meta http-equiv="x-dns-prefetch-control" content="off">',
    `<title>${title}</title>`,
    `<style>${hasMath ? (await import('./math-style')).MATH_STYLE : ''}\n${style}</style></head><body>`,
    `<header><h1>${title}</h1><p>${source}</p></header><main>`,
    ...articles,
    '</main></body></html>\n',
  ].join('\n');
}
