import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { flatten } from '#shared/model/tokens';
import { parseBoards, parseCatalog, parseList, parseThreadJson, postSchema } from './answers';
import { sitePostRecord } from './records';
import { configOf } from './site-config';

const origin = { config: configOf({ url: 'https://chan.test/vi/', kind: 'vichan' }), board: 'λ' };
const postOf = (fields: object) => sitePostRecord(origin, postSchema.parse({ no: 2, resto: 1, time: 3, ...fields }));

test.each([
  ['17-0', ['https://chan.test/vi/%CE%BB/src/17-0.png']],
  ['a/b?c#d\\e', ['https://chan.test/vi/%CE%BB/src/a/b%3Fc%23d%5Ce.png']],
  ['../../mod', []],
  ['/etc/passwd', []],
  ['\uD800', ['https://chan.test/vi/%CE%BB/src/%EF%BF%BD.png']],
])('a tim of %j stays in the board’s folder on the site', (tim, urls) => {
  expect(postOf({ tim, ext: '.png' }).files.map(({ url }) => url)).toEqual(urls);
});

test('odd fields cost only themselves, and an embed gives only its address', () => {
  const post = postOf({
    com: 'Kept',
    name: null,
    w: 'wide',
    extra_files: [[]],
    embed: '<iframe onload="x" src="https://v.test/1?a=1&amp;b=2">',
  });
  expect(post).toMatchObject({
    text: 'Kept',
    name: undefined,
    files: [{ kind: 'link', url: 'https://v.test/1?a=1&b=2' }],
  });
});

test('a quote of another board leads to that board on this site', () => {
  expect(postOf({ com: '<a href="/vi/b/res/5.html#7">&gt;&gt;&gt;/b/7</a>' }).tokens).toEqual([
    { type: 'link', text: '>>>/b/7', href: 'https://chan.test/vi/b/res/5.html#7' },
  ]);
});

test('4chan’s own hosts are known', () => {
  for (const url of ['4chan.org', 'https://boards.4channel.org/', 'https://a.4cdn.org'])
    expect(configOf({ url, kind: '4chan' })).toMatchObject({
      id: '4chan.org',
      apiUrl: 'https://a.4cdn.org',
      mediaUrl: 'https://i.4cdn.org',
    });
});

const SAMPLES = '../shared/samples/chan';

describe('recorded answers', () => {
  const NAMED: Record<string, string> = { gt: '>', lt: '<', amp: '&', quot: '"' };
  const bare = (html: string) =>
    html
      .replace(/<\/?[a-z][^<>]*>/g, '')
      .replace(/&(#?\w+);/g, (_, name: string) => NAMED[name] ?? String.fromCodePoint(Number(name.slice(1))))
      .replace(/\s/g, '');

  test.for(existsSync(SAMPLES) ? readdirSync(SAMPLES) : ['each'])('%s loads with no text lost', (name, { skip }) => {
    skip(!existsSync(SAMPLES), 'Machine limit: the recorded samples are not beside the checkout.');
    const json = JSON.parse(readFileSync(`${SAMPLES}/${name}`, 'utf8'));
    if (json.boards) return expect(parseBoards(json)).toHaveLength(json.boards.length);
    if (Array.isArray(json)) return expect(parseList(json).length).toBe(json.flatMap((page) => page.threads).length);
    const sent: { com?: string; sub?: string }[] =
      json.posts ?? json.threads.flatMap((thread: { posts: [] }) => thread.posts);
    const read = (json.posts ? [parseThreadJson(json)] : parseCatalog(json))
      .flatMap(({ op, replies }) => [op, ...replies])
      .map((raw) => sitePostRecord(origin, raw));
    const shown = read.map(({ subject = '', tokens = [] }) =>
      (
        subject +
        flatten(tokens)
          .map((token) => ('text' in token ? token.text : ''))
          .join('')
      ).replace(/\s/g, ''),
    );
    return expect(shown).toEqual(sent.map(({ sub = '', com = '' }) => bare(sub + com)));
  });
});
