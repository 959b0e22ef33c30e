import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { fuzz, textOf } from '#support/fuzz/fuzz';
import { FiveleafError } from '../model/errors';
import { isAppLink, webHrefOf } from './app-links';
import { embedOf, imageSearches } from './embeds';
import { parseFileLink } from './file-link';
import { hostToAsk } from './media-hosts';
import { parseAddress, type Address } from './parse-address';
import { formatInvite, formatPlace } from './place';
import { portableStem } from './portable-name';
import { SOME_SITE } from './site-address';

// The generated URLs are only parsed. No test here connects to them.

const KEY = `12D3KooW${'a'.repeat(44)}`;
const CID = `Qm${'b'.repeat(44)}`;
const words = (text: string) => text.split(/\s+/);

const SCHEMES = [
  '',
  '',
  ...words('https:// https:// http:// fiveleaf:// // / #/ >>>/ HTTPS:// http: http:/ javascript: file:///'),
];
const HOSTS = words(`${KEY} g a.bso 5chan.app 5chan.app/# boards.4chan.org site.test www.www.site.test site.test:80
  site.test:443 localhost:81 [::1] a@b.test é.test youtu.be youtube.com vimeo.com soundcloud.com open.spotify.com
  listed.test unlisted.test listed.test.other.test listed.test@other.test`);
const SEGMENTS = words(`${KEY} ${CID} g p c 3 0 12 thread res catalog archive index.html 12.json settings ipfs track
  a.bso a.png é . .. %2e%2e %2F % %ff a%20b \\ * watch?v=abcdefghijk abcdefghijk`);
const ENDINGS = ['', '', '', ...words('/ ?q=a ?peer=/ip4/127.0.0.1/tcp/1 #p3 #s=a #/g ?a&b " \u202E \ud800')];

/** Mostly in the shape of an address, and otherwise the same pieces in any order. */
const link = fc.oneof(
  {
    weight: 4,
    arbitrary: fc
      .tuple(
        fc.constantFrom(...SCHEMES),
        fc.constantFrom(...HOSTS),
        fc.array(fc.constantFrom(...SEGMENTS), { maxLength: 4 }),
        fc.constantFrom(...ENDINGS),
      )
      .map(([scheme, host, segments, ending]) => scheme + [host, ...segments].join('/') + ending),
  },
  { weight: 1, arbitrary: textOf([...SCHEMES, ...HOSTS, ...SEGMENTS, ...ENDINGS, '/'], 8) },
);

function addressIn(text: string): Address | undefined {
  try {
    return parseAddress(text);
  } catch (error) {
    if (error instanceof FiveleafError && error.code === 'bad-input') return undefined;
    throw error;
  }
}

test('the generator reaches every view, files and players', async () => {
  const links = await fc.sample(link, { seed: 5, numRuns: 5000 });
  expect(new Set(links.flatMap((text) => addressIn(text)?.place.view ?? [])).size).toBe(4);
  expect([links.some(embedOf), links.some((text) => parseFileLink(text)?.kind === 'image')]).toEqual([true, true]);
});

test('an address is refused in words, or else is shown in a form that leads to the same place', async () => {
  await fuzz(3000, link, (text) => {
    const { place, peers = [] } = addressIn(text) ?? {};
    if (!place || place.site === SOME_SITE) return;
    expect(parseAddress(formatPlace(place)).place).toEqual(place);
    if (place.site === '5chan') expect(parseAddress(formatInvite(place, peers))).toEqual({ place, peers });
  });
});

test('a player is always one of the known ones, whatever the link', async () => {
  const PLAYER =
    /^https:\/\/(?:www\.youtube-nocookie|player\.vimeo|streamable|www\.bitchute|open\.spotify|w\.soundcloud)\.com\/[\w/?=%.-]+$/;
  await fuzz(2000, link, (text) => {
    const target = embedOf(text);
    if (target) expect(target.url).toMatch(PLAYER);
  });
});

test('a file loads unasked only from peers or a listed host', async () => {
  await fuzz(2000, link, (text) => {
    const file = parseFileLink(text);
    if (!file) return;
    const { protocol, hostname } = new URL(text);
    expect(protocol).toMatch(/^https?:$/);
    expect(new URL(text, 'http://page.test/').hostname).toBe(hostname);
    expect(imageSearches(text)).toHaveLength(3);
    const isFree = file.ipfs !== undefined || /(?:^|\.)listed\.test$/.test(hostname);
    expect(hostToAsk(text, { loadFromAnyHost: false, mediaHosts: ['listed.test'] })).toBe(
      isFree ? undefined : hostname,
    );
  });
});

test('a route stays on the official web app', async () => {
  await fuzz(1000, link, (text) => {
    if (isAppLink(text) && /^[#/]/.test(text)) expect(new URL(webHrefOf(text)).origin).toBe('https://5chan.app');
  });
});

test('any title gives a file name that every system takes', async () => {
  const title = textOf(
    [...words('con NUL com1 . .. / \\ : * - a 長 🍀 \0 \ud800 \u202E'), ' ', '\n', 'a'.repeat(24)],
    12,
  );
  await fuzz(1000, title, (text) => {
    const stem = portableStem(text, 'thread');
    expect(stem).not.toMatch(/^$|^[ .-]|[ .]$|[<>:"/\\|?*\p{C}]|^(?:con|nul|com1) *(?:\.|$)/iu);
    expect(Buffer.byteLength(stem)).toBeLessThanOrEqual(201);
  });
});
