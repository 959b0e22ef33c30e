import { expect, it } from 'vitest';
import { attachmentKind, formatIpfsLink, parseFileLink } from './file-link';

const cid = `bafy${'a'.repeat(55)}`;

it('reads back a gateway link, whatever the file is called', () => {
  expect(parseFileLink(formatIpfsLink('gateway.test', cid, '猫 #1?.PNG'))).toEqual({
    name: '猫 #1?.PNG',
    kind: 'image',
    ipfs: { cid, path: `${cid}/猫 #1?.PNG` },
  });
});

it('judges a link by the extension of its path alone', () => {
  expect(parseFileLink('https://a.test/x/clip.webm?as=.png')).toEqual({ name: 'clip.webm', kind: 'video' });
  expect(parseFileLink('https://a.test/%E0%A4%A.mp3')).toEqual({ name: '%E0%A4%A.mp3', kind: 'audio' });
  expect(parseFileLink('https://a.png/page?x=.png')).toEqual({ name: 'a.png', kind: 'link' });
});

it.each(['javascript:alert(1)//.png', 'file:///etc/a.png', 'data:image/png,a.png', 'a.png'])('refuses %s', (link) => {
  expect(parseFileLink(link)).toBeUndefined();
});

it('refuses a link that would lead to the page’s own server', () => {
  expect(parseFileLink('http:/a.test/a.png')).toBeUndefined();
});

it.each([
  ['a.AVIF', { kind: 'image' }],
  ['a.jfif', { kind: 'image' }],
  ['a.3gp', { kind: 'video' }],
  ['a.opus', { kind: 'audio' }],
  ['a.tar.gz', { kind: 'link', download: true }],
  ['a.pdf#page=2', { kind: 'link', download: true }],
  [`ipfs/${cid}`, { kind: 'link', download: true }],
  [`ipfs/${cid}/a.xyzzy`, { kind: 'link', download: true }],
  [`ipfs/${cid}/`, { kind: 'link' }],
  [`ipfs/${cid}/index.html`, { kind: 'link' }],
  ['view.php?file=a.pdf', { kind: 'link' }],
])('%s is no media to a board, and %o to a reader', (path, read) => {
  const link = `https://a.test/${path}`;
  expect([parseFileLink(link)?.kind, attachmentKind(link, false)]).toEqual(['link', read]);
});
