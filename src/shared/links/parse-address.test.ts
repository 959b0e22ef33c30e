import { describe, expect, it } from 'vitest';
import { parseAddress } from './parse-address';
import { formatInvite, formatPlace, type Place } from './place';

const board = `12D3KooW${'b'.repeat(44)}`;
const thread = `Qm${'t'.repeat(44)}`;
const ref = { site: '5chan', board };
const PLACES: Place[] = [
  { view: 'index', page: 1, ...ref },
  { view: 'index', page: 3, ...ref },
  { view: 'catalog', ...ref },
  { view: 'catalog', search: 'green-tea', ...ref },
  { view: 'archive', ...ref },
  { view: 'thread', thread, ...ref },
];

describe('parseAddress', () => {
  it.each(PLACES)('reads back the $view view, plain and as an invite', (place) => {
    const peers = [`/ip4/127.0.0.1/tcp/1/p2p/${board}`, `/ip6/::1/tcp/2/p2p/${board}`];
    expect(parseAddress(formatPlace(place))).toEqual({ place, peers: [] });
    expect(parseAddress(formatInvite(place, peers))).toEqual({ place, peers });
  });

  it.each([
    `\uFEFF  /${board}/thread/${thread}/ \r\n`,
    `${board}\u200B/thread/${thread}`,
    `https://s.5chan.app/${board}/thread/${thread}`,
    `https://5chan.app/#/${board}/thread/${thread}?redirect=x`,
    `https://mirror.test/app/?redirect=x#/${board}/thread/${thread}`,
  ])('reads %j', (text) => {
    expect(parseAddress(text).place).toEqual({ view: 'thread', thread, ...ref });
  });

  it.each([
    ['/g/', 'g'],
    ['https://www.5chan.app/#/g/catalog/settings', 'g/catalog'],
    ['https://5chan.eth.limo/#/music.bso/2', 'music.bso/2'],
    ['https://5chan.netlify.app/g/mod/queue', 'g'],
    ['/p/2', 'p/2'],
    [`https://s.5chan.app/p/thread/${thread}`, `p/thread/${thread}`],
    [`https://pleb.bz/p/music.eth/c/${thread}?redirect=x`, `music.eth/thread/${thread}`],
    [`https://seedit.app/#/s/${board}/c/${thread}`, `${board}/thread/${thread}`],
    [`/p/${board}`, board],
  ])('reads %s', (text, route) => {
    expect(formatPlace(parseAddress(text).place)).toBe(route);
  });

  it.each([
    ['', 'Give a board’s address'],
    ['not-a-board', 'it should start with 12D3KooW'],
    ['https://5chan.app/#/rules#g', 'a page of the official client'],
    [`${board}b`, '53 characters instead of 52'],
    [board.replace(/b$/, 'l'), 'it cannot contain “l”'],
    [`/ip4/127.0.0.1/tcp/1/p2p/${board}`, 'a peer’s address'],
    [`${board}/thread/123`, 'is not a post id'],
    [`${board}/0`, 'After the board’s address comes'],
    ['x'.repeat(1_000_000), 'too long'],
  ])('says what is wrong with case %#', (text, cause) => {
    expect(() => parseAddress(text)).toThrow(cause);
  });
});

it.each(['>>>/g/', '5chan.app/#/g', 's.5chan.app/g'])('reads %s as a code', (text) => {
  expect(parseAddress(text).place).toMatchObject({ board: 'g', view: 'index' });
});
