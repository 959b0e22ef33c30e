import { expect, test } from 'vitest';
import { formatInvite } from '#shared/links/place';
import { FIVECHAN } from '#shared/model/refs';
import { linkAmong, readLink } from './read-link';

const BOARD = `12D3KooW${'a'.repeat(44)}`;
const THREAD = `Qm${'b'.repeat(44)}`;
const peerAt = (port: number) => `/ip4/127.0.0.1/tcp/${port}/p2p/12D3KooWD3eckifWpRn9wQpMG9R9hX3sD158z7EqHWmweQAJU5SA`;

test('an invite gives its place and its peers', () => {
  const invite = formatInvite({ view: 'thread', site: FIVECHAN, board: BOARD, thread: THREAD }, [peerAt(1), peerAt(1)]);
  expect(readLink(invite)).toEqual({ route: `#/${BOARD}/thread/${THREAD}`, peers: [peerAt(1)] });
});

test.each([
  ['the slash that Windows adds', `fiveleaf://${BOARD}/`, `#/${BOARD}`],
  ['a scheme in capitals', 'FIVELEAF://tea.bso/catalog?q=green', '#/tea.bso/catalog?q=green'],
  ['parameters that it does not know', 'fiveleaf://g?text=hello&network=public&token=x', '#/g'],
])('keeps only the place of a link with %s', (_case, link, route) => {
  expect(readLink(link)).toEqual({ route, peers: [] });
});

test('offers no more peers than can be shown', () => {
  const long = peerAt(1).replace('ip4/127.0.0.1', `dns/${'a'.repeat(200)}.test`);
  const peers = Array.from({ length: 12 }, (_, index) => peerAt(index + 1));
  const invite = formatInvite({ view: 'catalog', site: FIVECHAN, board: BOARD }, [long, ...peers]);
  expect(readLink(invite).peers).toEqual(peers.slice(0, 8));
});

test.each([
  ['nothing', 'fiveleaf://'],
  ['another scheme', 'https://5chan.app/#/g'],
  ['a script', 'fiveleaf:javascript:alert(1)'],
  ['a flag', 'fiveleaf://--no-sandbox'],
  ['a flag after a quote', 'fiveleaf://g" --gpu-launcher="x'],
  ['a second line', 'fiveleaf://g\n'],
  ['a path', 'fiveleaf://../../api/socket'],
  ['an owner’s page', `fiveleaf://my-boards/${BOARD}/settings`],
  ['another site', 'fiveleaf://example.test/g/thread/1'],
  ['a malformed peer', 'fiveleaf://g?peer=/ip4/127.0.0.1'],
  ['words in a peer', `fiveleaf://g?peer=${peerAt(1).replace('ip4/127.0.0.1', 'dns/Press Connect')}`],
  ['too much', `fiveleaf://g?${'a'.repeat(5_000)}`],
])('refuses a link with %s', (_case, link) => {
  expect(() => readLink(link)).toThrow(expect.objectContaining({ code: 'bad-input' }));
});

test('finds the first link on a command line, and takes no switch for one', () => {
  expect(linkAmong(['fiveleaf', '--x=fiveleaf://a', '--', 'fiveleaf://b', 'fiveleaf://c'])).toBe('fiveleaf://b');
  expect(linkAmong(['/opt/Fiveleaf/fiveleaf-desktop', '--no-sandbox', '.'])).toBeUndefined();
});
