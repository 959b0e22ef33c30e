import { expect, it } from 'vitest';
import { Endpoints, NO_ENDPOINTS } from './endpoints';
import { PeerFinder } from './peer-finder';

/** A finder whose dials are only noted. They fail at once, unless they `hang`. */
function newFinder(hang: boolean) {
  const dialled: string[] = [];
  const finder = new PeerFinder({
    endpoints: new Endpoints(NO_ENDPOINTS),
    network: 'local',
    isAtHand: () => false,
    dial: (addresses) =>
      dialled.push(...addresses) && hang ? new Promise(() => undefined) : Promise.reject(new Error()),
    onAlone: () => undefined,
    stopped: new AbortController().signal,
  });
  return { finder, dialled };
}

const at = (ID: string, port: number) => ({ ID, Addrs: [`/ip4/127.0.0.1/tcp/${port}`] });

it('dials an honest tracker’s address for a peer while a lying tracker’s is being dialled', () => {
  const { finder, dialled } = newFinder(true);
  for (const port of [9, 9, 4001]) finder.dialQuietly([at('host', port)]);
  expect(dialled).toEqual(['/ip4/127.0.0.1/tcp/9/p2p/host', '/ip4/127.0.0.1/tcp/4001/p2p/host']);
});

it('gets to every listed peer before it dials a dead one again', async () => {
  const { finder, dialled } = newFinder(false);
  const peers = Array.from({ length: 18 }, (_, index) => at(`peer${index}`, 1));
  for (let round = 0; round < 3; round++) await Promise.resolve(finder.dialQuietly(peers));
  expect([dialled.length, new Set(dialled).size]).toEqual([18, 18]);
});
