import { writeFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { request } from 'node:https';
import path from 'node:path';
import { json, text } from 'node:stream/consumers';
import { noise } from '@chainsafe/libp2p-noise';
import { yamux } from '@chainsafe/libp2p-yamux';
import { generateKeyPair } from '@libp2p/crypto/keys';
import { serverResponds } from '@libp2p/http-peer-id-auth';
import type { PeerId } from '@libp2p/interface';
import { tcp } from '@libp2p/tcp';
import { multiaddr } from '@multiformats/multiaddr';
import { createLibp2p } from 'libp2p';
import { base36 } from 'multiformats/bases/base36';
import { z } from 'zod';
import type { Ground } from './ground';
import { whenSaid } from './machine';

const ACME_HOST = 'acme-v02.api.letsencrypt.org';
const FORGE_HOST = 'registration.libp2p.direct';

const registrationSchema = z.strictObject({ value: z.string().regex(/^[\w-]{43}$/), addresses: z.array(z.string()) });

/** Runs Pebble, Let's Encrypt's own test server, under Let's Encrypt's name. Returns the URL that sets DNS records. */
export async function startPebble(ground: Ground, dnsServer?: string): Promise<string> {
  const machine = await ground.server();
  const { cert, key } = ground.certify(ACME_HOST);
  const [certificate, privateKey, config] = ['cert', 'key', 'json'].map((end) =>
    path.join(ground.folder, `pebble.${end}`),
  );
  const pebble = { listenAddress: ':14000', managementListenAddress: ':15000', certificate, privateKey };
  writeFileSync(certificate!, cert);
  writeFileSync(privateKey!, key);
  writeFileSync(config!, JSON.stringify({ pebble }));
  const unused = ['-http01', '', '-https01', '', '-tlsalpn01', ''];
  await whenSaid(machine.spawn(['pebble-challtestsrv', ...unused]), /Starting management server/);
  const command = ['pebble', '-config', config!, '-dnsserver', dnsServer ?? '127.0.0.1:8053'];
  machine.spawn(command, { PEBBLE_VA_NOSLEEP: '1', PEBBLE_WFE_NONCEREJECT: '0' }).stdout.resume();
  machine.run('until ss -ltn | grep -q :14000 && ss -ltn | grep -q :15000; do sleep 0.05; done');

  const toPebble = { host: machine.ip, servername: ACME_HOST, ca: ground.authority.cert };
  ground.site(ACME_HOST, (asked, response) => {
    const { method, headers, url } = asked;
    const passed = request({ ...toPebble, port: 14000, method, headers, path: url === '/directory' ? '/dir' : url });
    passed.on('response', (answer) => answer.pipe(response.writeHead(answer.statusCode!, answer.headers)));
    asked.pipe(passed.on('error', () => response.destroy()));
  });
  const root = new Promise<IncomingMessage>((resolve, reject) =>
    request({ ...toPebble, port: 15000, path: '/roots/0' }, resolve)
      .on('error', reject)
      .end(),
  );
  ground.trust(await text(await root));
  return `http://${machine.ip}:8055/set-txt`;
}

async function canDial(peer: PeerId, addresses: string[]): Promise<boolean> {
  const node = await createLibp2p({ transports: [tcp()], connectionEncrypters: [noise()], streamMuxers: [yamux()] });
  try {
    await node.dial(addresses.map((address) => multiaddr(`${address}/p2p/${peer.toString()}`)));
    return true;
  } catch {
    return false;
  } finally {
    await node.stop();
  }
}

/**
 * Starts the two services of AutoTLS: Pebble, and a stand-in for libp2p.direct. As the real one does, that checks the
 * caller's peer id and dials the caller, before it sets the DNS record which Pebble looks for.
 */
export async function startAutoTls(ground: Ground): Promise<{ registered: string[] }> {
  const [setText, serverKey] = [await startPebble(ground), await generateKeyPair('Ed25519')];
  const registered: string[] = [];
  ground.site(FORGE_HOST, (asked, response) => {
    const answer = async () => {
      const { peerId, authenticate } = await serverResponds(asked.headers.authorization!, FORGE_HOST, serverKey);
      if (authenticate) return response.writeHead(401, { 'www-authenticate': authenticate }).end();
      const { value, addresses } = registrationSchema.parse(await json(asked));
      if (!(await canDial(peerId, addresses))) return response.writeHead(400).end('error testing addresses: no answer');
      const domain = `${peerId.toCID().toString(base36)}.libp2p.direct`;
      await fetch(setText, { method: 'POST', body: JSON.stringify({ host: `_acme-challenge.${domain}.`, value }) });
      for (const ip of addresses.map((address) => address.split('/')[2]!))
        ground.name(`${ip.replace(/[.:]/g, '-')}.${domain}`, ip);
      registered.push(domain);
      return response.end();
    };
    answer().catch(() => response.writeHead(400).end());
  });
  return { registered };
}
