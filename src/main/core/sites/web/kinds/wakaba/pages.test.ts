import { describe, expect, test } from 'vitest';
import { LIMITS } from '#shared/model/limits';
import { sitePostRecord } from '../../records';
import { configOf } from '../../site-config';
import type { SiteDocument } from '../kind';
import { wakaba } from '.';

const config = configOf({ url: 'https://tea.test/chan', kind: 'wakaba' });
const DATE = '21/03/04(Thu)05:06';

function documentOf(body: string | Buffer, path: string, type?: string): SiteDocument {
  const answer = { host: 'tea.test', status: 200, headers: { 'content-type': type }, bytes: Buffer.from(body) };
  return { config, url: config.url + path, answer };
}
const thread = (body: string | Buffer, type?: string) => wakaba.format.thread(documentOf(body, '/b/res/1.html', type))!;
const catalog = (body: string, path = '/b/') => wakaba.format.catalog(documentOf(body, path));

const page = (posts: string, after = '') =>
  `<form id="delform">${posts}<table class="userdelete"></table></form>${after}`;
const post = (no: number, { header = DATE, file = '', com = 'Text' } = {}) =>
  `<label><input type="checkbox" name="post[]" value="${no}">${header}</label>${file}<blockquote>\n${com}\n</blockquote>`;
const cell = (no: number, content: string) =>
  `<table><tr><td class="reply" id="reply${no}">${content}</td></tr></table>`;
const reply = (no: number, parts = {}) => cell(no, post(no, parts));
const file = (href: string, facts: string, thumbnail = '', label = href.split('/').at(-1)) =>
  `<span class="filesize">Файл: <a href="${href}">\n${label}</a>\n - (${facts})</span>` +
  (thumbnail && `<a href="${href}"><span><img class="thumb" src="${thumbnail}"></span></a>`);

function recordOf(parts: Parameters<typeof post>[1]) {
  return sitePostRecord({ config, board: 'b' }, thread(page(post(1) + reply(2, parts))).replies[0]!);
}

describe('a post', () => {
  test('has its subject, name, tripcode, sage, role and ID, and a date in any of them is only text', () => {
    const header = `<span class="filetitle">\n 20/01/01 10:15 &amp; <b>tea</b></span>
      <span class="postername"><a href="mailto:Sage">Ann ID:me</a></span><span class="postertrip">!abc</span>
      <span class="admin">&#35;&#35;&nbsp;Chef</span> ${DATE} <span class="reflink">No.2</span>\n ID: 12/3+xyz`;
    expect(recordOf({ header })).toMatchObject({
      subject: '20/01/01 10:15 & tea',
      name: 'Ann ID:me',
      trip: '!abc',
      sage: true,
      role: 'admin',
      posterId: { text: '12/3+xyz' },
      timestamp: Date.UTC(2021, 2, 4, 5, 6) / 1000,
    });
  });

  test('keeps the quotes nested in its comment, and takes nothing in it for the page’s own', () => {
    const com = '<blockquote class="unkfunc">&gt;quoted</blockquote></form><span class="filesize">after</span>';
    expect(recordOf({ com })).toMatchObject({ text: '>quoted\nafter', files: [] });
  });

  test.each([
    [
      'Wakaba’s picture',
      file('/chan/b/src/17.png', '<em>9000 B, 640x480</em>', '/chan/b/thumb/17s.jpg'),
      { name: '17.png', bytes: 9000, width: 640, thumbnailUrl: 'https://tea.test/chan/b/thumb/17s.jpg' },
    ],
    [
      'Kusaba’s picture, under another form of the site’s address',
      file('http://www.tea.test/chan/b/src/17.png', '8.79KB\n , 640x480\n , 0 B, 1x1 (a &amp; b).png\n '),
      { url: 'https://tea.test/chan/b/src/17.png', name: '0 B, 1x1 (a & b).png', bytes: undefined, height: 480 },
    ],
    [
      'Kusaba’s small document',
      file('../src/17.zip', '120B , notes.zip ', '/chan/inc/filetypes/generic.png'),
      { url: 'https://tea.test/chan/b/src/17.zip', name: 'notes.zip', bytes: 120 },
    ],
    [
      'Wakaba’s document',
      file('/chan/b/src/a%20%231.zip', '<em>5 B, 0x0</em>', '/chan/b/icons/archive.png', 'a #1.zip'),
      { url: 'https://tea.test/chan/b/src/a%20%231.zip', name: 'a #1.zip', bytes: 5 },
    ],
    ['a picture on another host', file('//files.test/17.png', '9 KB'), { url: 'https://files.test/17.png' }],
    [
      'a picture that only its thumbnail links to',
      '<span class="filesize">(9 KB, 6x4)</span><a href="../src/17.png"><img class="thumb" src="../thumb/17s.png"></a>',
      { name: '17.png', width: 6, thumbnailUrl: 'https://tea.test/chan/b/thumb/17s.png' },
    ],
    ['a spoiler', file('../src/17.png', '9 KB', '/chan/b/thumb/spoiler.png'), { spoiler: true }],
    ['Wakaba’s deleted file', `${file('../src/17.png', '0 B, 6x4')}<div class="nothumb">None</div>`, { deleted: true }],
    ['Kusaba X’s deleted file', '<div class="nothumb">Datei<br>entfernt</div>', { deleted: true }],
    ['Kusaba’s deleted file', '<div style="border:black 3px dashed">Gone</div>', { deleted: true }],
  ])('has %s', (_, html, expected) => {
    const { files } = recordOf({ file: html });
    expect(files).toMatchObject([expected]);
    expect('thumbnailUrl' in files[0]!).toBe('thumbnailUrl' in expected);
  });

  test('has several files, each with its own thumbnail', () => {
    const html = file('../src/1.zip', '5 B') + file('../src/2.png', '9 B', '../thumb/2s.png');
    expect(recordOf({ file: html }).files.map(({ name, thumbnailUrl }) => [name, thumbnailUrl])).toEqual([
      ['1.zip', undefined],
      ['2.png', 'https://tea.test/chan/b/thumb/2s.png'],
    ]);
  });

  test('links to what it embeds', () => {
    const com =
      '<span style="float: left;">\n<object data="http://www.youtube.com/v/a-1"></object></span>&nbsp;\nWatch';
    expect(recordOf({ com })).toMatchObject({
      text: 'Watch',
      files: [{ kind: 'link', url: 'https://www.youtube.com/watch?v=a-1' }],
    });
  });

  test.each(['', '&qu', '\uFFFD', '<a href="https://exa'])('is shortened cleanly when it is cut at “%s”', (end) => {
    const com = `<b>Begin${end}</b><div class="abbrev">Zu lang. <a href="res/1.html">Hier</a></div>`;
    const { op } = catalog(page(post(1, { com }))).threads[0]!;
    expect(op).toMatchObject({ com: '<b>Begin</b>…', shortened: 1 });
  });
});

test('an index gives each thread its opening file, its zone, its marks and its counts', () => {
  const picture = (name: string) => file(`src/${name}.png`, '9 B');
  const flags = `${DATE}<img src="/css/sticky.gif"><img src="/css/locked.gif">`;
  const { title, threads } = catalog(
    '<div class="logo"><img src="a.png"><br>\n /b/ - Tea &amp; more</div>' +
      page(
        `${picture('1614823560123')}${post(5, { header: flags })}<span class="omittedposts">レス7,2件省略。</span>` +
          `${reply(9, { file: picture('9') })}<hr>${post(1)}${reply(2)}<hr>${picture('3')}${post(3)}`,
      ),
  );
  const shown = Date.UTC(2021, 2, 4, 5, 6) / 1000;
  expect(title).toBe('Tea &amp; more');
  expect(threads).toMatchObject([
    {
      op: { no: 5, tim: '1614823560123', sticky: 1, closed: 1, replies: 8, images: 3 },
      replies: [{ no: 9, tim: '9', time: shown - 3 * 3600 }],
      isWhole: false,
    },
    { op: { no: 1, replies: 1, images: 0 }, replies: [{ no: 2, time: shown - 3 * 3600 }] },
    { op: { no: 3, tim: '3', replies: 0 } },
  ]);
  expect(threads[1]!.op.tim).toBeUndefined();
});

test('a picture from after a change to summer time gives the zone of the replies from there on', () => {
  const [winter, summer] = ['1614823560123', '1614819960123'].map((name) => file(`../src/${name}.png`, '9 B'));
  const { op, replies } = thread(page(post(1) + reply(2, { file: winter }) + reply(3, { file: summer }) + reply(4)));
  expect([op, ...replies].map((each) => each.zone_offset! / 3600)).toEqual([3, 3, 4, 4]);
});

test('an index leads to its next page, and not to a thread, another board or a link in a post', () => {
  const pager = [
    '/chan/b/wakaba.html',
    '/chan/b/10.html',
    '2.html',
    'https://tea.test/chan/b/1.html',
    '/chan/a/3.html',
  ];
  const html = page(
    `${post(1, { com: '<a href="/chan/b/4.html">x</a>' })}<a href="res/5.html">Reply</a>`,
    pager.map((href) => `<a href="${href}">n</a>`).join(''),
  );
  expect(['/b/', '/b/1.html', '/b/2.html', '/b/10.html'].map((path) => catalog(html, path).next)).toEqual([
    '/b/1.html',
    '/b/2.html',
    '/b/10.html',
    undefined,
  ]);
});

test('an empty board is an empty catalog, and no thread', () => {
  expect(catalog(page('')).threads).toEqual([]);
  expect(() => thread(page(''))).toThrow('it has no posts');
});

test('a thread that leaves out replies is not whole', () => {
  expect(thread(page(`${post(1)}${reply(2)}<span class="omittedposts">Some omitted</span>`)).isWhole).toBe(false);
});

test('a reply outside a cell is known by the link on its number', () => {
  const header = `${DATE}<span class="reflink"><a href="/chan/b/res/1.html#i2">2</a></span>`;
  expect(thread(page(post(1) + post(2, { header }))).replies).toMatchObject([{ no: 2 }]);
});

describe('a page is decoded', () => {
  const around = (head: string, text: number[]) => {
    const [before = '', after = ''] = (head + page(post(1, { com: '%' }))).split('%');
    return Buffer.concat([Buffer.from(before), Buffer.from(text), Buffer.from(after)]);
  };
  const meta = (charset: string) => `<meta http-equiv="Content-Type" content="text/html;charset=${charset}" />`;
  test.each([
    ['by its meta', around(meta('shift_jis'), [0x92, 0x83]), 'text/html', '茶'],
    ['by its header first', around(meta('utf-8'), [0xf7, 0xe0, 0xe9]), 'text/html; charset=windows-1251', 'чай'],
    ['past an unknown name', around(meta('windows-1251'), [0xf7]), 'text/html; charset=none', 'ч'],
    ['as Latin if it is not UTF-8', around('', [0xe9]), undefined, 'é'],
    ['by its mark', Buffer.from(`\uFEFF${page(post(1, { com: '茶' }))}`, 'utf16le'), 'text/html; charset=utf-8', '茶'],
  ])('%s', (_, bytes, type, com) => expect(thread(bytes, type).op.com).toBe(com));
});

describe('what is not understood is refused, in words that name the site', () => {
  test.each([
    ['a challenge', '<title>Just a moment…</title><form id="challenge"></form>', 'it has no list of posts'],
    ['JSON', '[{"page":1,"threads":[]}]', 'it has no list of posts'],
    ['vichan', '<form name="postcontrols"><input type="checkbox" name="delete_1"></form>', 'it has no list of posts'],
    [
      '4chan',
      '<form id="delform"><input name="1" value="delete"><blockquote>a</blockquote></form>',
      'one of its posts has no number',
    ],
    [
      'FoolFuuka',
      '<form><input name="delete[]" value="1"><blockquote>a</blockquote></form>',
      'it has no list of posts',
    ],
    ['an unknown template', '<form id="delform"><article>Text</article></form>', 'none of its posts can be read'],
    ['a reply with no number', page(post(1) + cell(2, 'Text') + reply(3)), 'post 2 cannot be read'],
    ['a last reply with no comment', page(post(1) + reply(2).replaceAll('blockquote', 'p')), 'post 2 cannot be read'],
    ['a comment that never ends', page(post(1, { com: '<blockquote>' }) + reply(2)), 'post 1 cannot be read'],
    ['a reply after the list', page(post(1), reply(2)), 'post 2 is outside its list of posts'],
    ['replies without their thread', page(reply(2)), 'post 2 is not in its thread'],
    ['an unknown date', page(post(1) + reply(2, { header: 'just now' })), 'the date of post 2 cannot be read'],
  ])('%s', (_, html, reason) => {
    expect(() => thread(html)).toThrow(`What tea.test/chan sent is not a thread that Fiveleaf can read: ${reason}.`);
    expect(() => catalog(html)).toThrow(`What tea.test/chan sent is not a catalog that Fiveleaf can read: ${reason}.`);
  });

  test('an index in place of a thread', () => expect(() => thread(page(post(1) + post(2)))).toThrow('several threads'));

  test('a page that is cut off, wherever that is', () => {
    const html = page(post(1) + reply(2) + reply(3));
    for (let length = 0; length < html.length; length++)
      expect(() => thread(html.slice(0, length))).toThrow('tea.test/chan');
  });

  test('more replies than the limit', () => {
    const replies = Array.from({ length: LIMITS.threadReplies + 1 }, (_, index) => reply(index + 2));
    expect(() => thread(page(post(1) + replies.join('')))).toThrow('more than the limit of 50,000 replies');
  });
});

test.each(['<div>', '<span class="filesize">', '<span class="postername">a', '<a href="1.html" ', '</b>', '&amp; '])(
  'a page that is full of %s is still read',
  (piece) => {
    const filler = `${piece.repeat(LIMITS.siteAnswerBytes / 4 / piece.length)}>`;
    expect(thread(page(post(1) + reply(2, { file: filler }) + reply(3))).replies).toMatchObject([{ no: 2 }, { no: 3 }]);
  },
);
