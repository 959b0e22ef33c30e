import { expect, test } from 'vitest';
import { embedOf, imageSearches } from './embeds';
import { hostToAsk } from './media-hosts';

test.each([
  ['https://www.youtube.com/watch?list=x&v=abcdefghijk&t=3', 'https://www.youtube-nocookie.com/embed/abcdefghijk'],
  ['https://vimeo.com/123?x=../y', 'https://player.vimeo.com/video/123?dnt=1'],
  ['https://youtube.com.evil.test/watch?v=abcdefghijk', undefined],
  ['https://youtu.be@evil.test/abcdefghijk', undefined],
  ['https://evil.test/youtu.be/abcdefghijk', undefined],
])('%s is framed as %s', (link, framed) => {
  expect(embedOf(link)?.url).toBe(framed);
});

test.each([
  ['https://files.catbox.moe/a.png', undefined],
  ['https://notcatbox.moe/a.png', 'notcatbox.moe'],
  ['https://catbox.moe@evil.test/a.png', 'evil.test'],
  [`https://evil.test/ipfs/Qm${'a'.repeat(44)}/a.png`, undefined],
])('for %s the reader is asked about %s', (link, host) => {
  expect(hostToAsk(link, { loadFromAnyHost: false, mediaHosts: ['catbox.moe'] })).toBe(host);
});

test('a link with half a character can still be searched for', () => {
  expect(imageSearches('https://a.test/\ud800.png')[0]?.url).toMatch(/a\.test%2F%25EF%25BF%25BD\.png$/);
});
