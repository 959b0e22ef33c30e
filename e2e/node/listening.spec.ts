import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import path from 'node:path';
import { expect, test } from '../support/node';
import { makeCertificate } from '../today/web/certificate';

test('in local mode a node serves secure WebSockets at localhost, once its port is free', async ({
  newNode,
  services,
}) => {
  const [host, reader, tracker] = [newNode(), newNode(), await services.tracker()];
  const { cert, key } = makeCertificate('localhost');
  const [certFile, keyFile] = ['cert.pem', 'key.pem'].map((name) => path.join(host.home, name)) as [string, string];
  const squatter = createServer().listen(0, '127.0.0.1').unref();
  await once(squatter, 'listening');
  const { port } = squatter.address() as AddressInfo;
  const warnings = async () => (await host.json('status')).warnings;

  await host.serve();
  await host.json('settings', 'publicHost', 'localhost');
  await host.json('settings', 'trackers', tracker.url);
  await host.json('settings', 'webSocketPort', String(port));
  expect(await warnings()).toEqual(['Secure WebSockets are off until you also set tlsCertificate and tlsKey.']);
  const early = await host.run(['settings', 'tlsCertificate', path.relative('.', certFile)]);
  expect(early).toMatchObject({
    code: 0,
    stdout: `tlsCertificate: ${certFile}\n`,
    stderr: expect.stringContaining('no file'),
  });
  await host.json('settings', 'tlsKey', keyFile);
  const board = await host.createBoard();
  expect(await warnings()).toEqual([
    expect.stringContaining(`Port ${port} is in use`),
    `The certificate ${certFile} does not exist.`,
  ]);

  squatter.close();
  writeFileSync(certFile, cert);
  writeFileSync(keyFile, key);
  const address = `/dns4/localhost/tcp/${port}/tls/ws`;
  await expect.poll(() => Object.values(tracker.peersOf(board)).flat()).toContain(address);
  expect(await warnings()).toEqual([expect.stringContaining('no public authority signed it')]);

  reader.variables.NODE_EXTRA_CA_CERTS = certFile;
  await reader.serve(
    '--peer',
    (await host.json('status')).peerAddresses.find((each: string) => each.startsWith(address)),
  );
  await reader.json('post', board, 'Over a WebSocket');
  expect((await host.json('catalog', board)).threads).toMatchObject([{ text: 'Over a WebSocket' }]);
});

test('a host or a port that cannot work is refused, and nothing is stored', async ({ newNode }) => {
  const node = await newNode().serve();
  for (const [name, value, message] of [
    ['publicHost', '192.168.1.2', 'Others cannot connect to 192.168.1.2'],
    ['publicHost', 'laptop.local', 'Others cannot connect'],
    ['publicHost', 'https://tea.example.org', 'no https://'],
    ['peerPort', '70000', 'A port is a whole number'],
    ['webSocketPort', 'https', 'A port is a whole number'],
  ] as const) {
    expect(await node.run(['settings', name, value])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  }
  expect(await node.json('settings')).toMatchObject({ publicHost: '', peerPort: 0, webSocketPort: 0 });
});
