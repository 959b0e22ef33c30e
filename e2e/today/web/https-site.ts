import { once } from 'node:events';
import type { RequestListener } from 'node:http';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { isInTestNamespace, PUBLIC_TEST_ADDRESS } from '../../../scripts/test-namespace';
import { makeCertificate } from './certificate';

export const IS_PUBLIC = isInTestNamespace();
/** The address of the sites that posts and challenges link to. */
export const SITE_ADDRESS = IS_PUBLIC ? PUBLIC_TEST_ADDRESS : '127.0.0.1';
/** One certificate for the whole process, so that a program can be told to trust it before any site has started. */
export const CERTIFICATE = makeCertificate(SITE_ADDRESS);

export async function startHttpsSite(serve: RequestListener) {
  const server = createServer(CERTIFICATE, serve);
  await once(server.listen(0, SITE_ADDRESS), 'listening');
  const origin = `https://${SITE_ADDRESS}:${(server.address() as AddressInfo).port}`;
  return { origin, stop: () => server.close().closeAllConnections() };
}
