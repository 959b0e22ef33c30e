import { FILE, type Json, type Manner } from './manner';

type Fields = Partial<Record<string, string | number>>;

const THREADS_PER_PAGE = 15;
const REPLIES_SHOWN = 1;

/** Wakaba's usual style, to the minute. */
function dateOf(time: unknown): string {
  const date = new Date(Number(time) * 1000);
  const iso = date.toISOString();
  return `${iso.slice(2, 10).replaceAll('-', '/')}(${date.toUTCString().slice(0, 3)})${iso.slice(11, 16)}`;
}

function fileOf({ tim, ext, filename, fsize = 0, w = 0, h = 0 }: Fields): string {
  if (!tim) return '';
  const href = `/g/src/${tim}${ext}`;
  const line = `<span class="filesize">File: <a href="${href}">${filename}${ext}</a> -(<em>${fsize} B, ${w}x${h}</em>)</span>`;
  return fsize && w
    ? `${line}<a href="${href}"><img src="/g/thumb/${tim}s.jpg" class="thumb" /></a>`
    : `${line}<div class="nothumb"><a href="${href}">No thumbnail</a></div>`;
}

function postOf(json: Json, index: number): string {
  const post = json as Fields;
  const { no, sub = '', com = '', time } = post;
  const [title, name] = index === 0 ? ['filetitle', 'postername'] : ['replytitle', 'commentpostername'];
  const header = `<label><input type="checkbox" name="delete" value="${no}" /> <span class="${title}">${sub}</span>
    <span class="${name}">Anonymous</span> ${dateOf(time)}</label> <span class="reflink">No.${no}</span>`;
  const comment = `<blockquote> ${com} </blockquote>`;
  if (index === 0) return fileOf(post) + header + comment;
  return `<table><tr><td class="reply" id="reply${no}">${header}${fileOf(post)}${comment}</td></tr></table>`;
}

function pageOf(threads: string[], pager: string = ''): string {
  return `<!DOCTYPE html><title>Green tea</title><div class="logo">Green tea</div>
    <form id="delform">${threads.join('<hr />')}<table class="userdelete"></table></form>${pager}`;
}

function previewOf(posts: Json[]): string {
  const [op = '', ...replies] = posts.map(postOf);
  const omitted = replies.length - REPLIES_SHOWN;
  const notice = omitted > 0 ? `<span class="omittedposts">${omitted} posts omitted.</span>` : '';
  return op + notice + replies.slice(-REPLIES_SHOWN).join('');
}

export const wakaba: Manner = {
  thread: /^\/g\/res\/(\d+)\.html$/,
  catalog: /^\/g\/$/,
  list: /^\/g\/$/,
  file: /^\/g\/src\/(\d+)\.png$/,
  thumbnail: /^\/g\/thumb\/(\d+)s\.jpg$/,
  folder: '/g/src/',
  contentType: 'text/html; charset=utf-8',
  has: {},
  files: (post) => ({ ...FILE, tim: 1_700_000_000_000 + post }),
  deleted: { ...FILE, tim: 1, fsize: 0 },
  quote: (thread, post) => `<a href="/g/res/${thread}.html#${post}" onclick="highlight(${post})">&gt;&gt;${post}</a>`,
  page: (thread, post) => `/g/res/${thread}.html#${post}`,
  renderThread: (posts) => pageOf([posts.map(postOf).join('')]),
  renderBoard(path, threads) {
    const [isIndex, number = 0] = /^\/g\/(?:([1-9])\.html)?$/.exec(path) ?? [];
    const start = Number(number) * THREADS_PER_PAGE;
    if (!isIndex || (start > 0 && start >= threads.length)) return undefined;
    const end = start + THREADS_PER_PAGE;
    const previews = threads.slice(start, end).map(({ posts }) => previewOf(posts));
    return pageOf(previews, end < threads.length ? `[<a href="/g/${Number(number) + 1}.html">Next</a>]` : '');
  },
};
