import { expect, it } from 'vitest';
import { formatIpfsLink, parseFileLink } from './file-link';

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
