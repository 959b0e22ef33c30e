import { generateKeyPair } from '@libp2p/crypto/keys';
import { announce, findProviders, keyOfTopic, signAnnouncement } from '../../src/main/peer/ipfs/services/trackers';
import { WebClient } from '../../src/main/common/http/web-client';
import { expect, test } from '../support/stock-pkc';

const web = new WebClient(() => ({ network: 'local', proxy: '' }));
const { signal } = new AbortController();

test('a tracker lists a signed announcement, and its refusal of an altered one is reported', async ({ services }) => {
  const { url } = await services.tracker();
  const [privateKey, key, address] = [
    await generateKeyPair('Ed25519'),
    String(keyOfTopic('tea')),
    '/ip4/127.0.0.1/tcp/1',
  ];
  const body = await signAnnouncement(privateKey, [key], [address]);
  await expect(announce(web, url, body.replace('tcp/1', 'tcp/2'), signal)).rejects.toThrow('refused the announcement');
  expect(await findProviders(web, url, key, signal)).toEqual({ peers: [], cacheSeconds: 10 });
  await announce(web, url, body, signal);
  expect((await findProviders(web, url, key, signal)).peers).toEqual([
    { ID: privateKey.publicKey.toString(), Addrs: [address] },
  ]);
});

test('in local mode a service’s redirect is not followed elsewhere', async ({ services }) => {
  const elsewhere = await services.serve((_, response) => response.end('{}'));
  const url = await services.serve((_, response) => response.writeHead(302, { location: elsewhere }).end());
  await expect(findProviders(web, url, 'key', signal)).rejects.toThrow('In local mode');
});
