import { multiaddr } from '@multiformats/multiaddr';
import { FiveleafError } from '#shared/model/errors';

const EXAMPLE = '/ip4/127.0.0.1/tcp/4001/p2p/12D3KooW…';
const SHAPE = /^\/(ip4|ip6|dns|dns4|dns6)\/[^/]+\/tcp\/(\d+)(?:\/wss|\/tls\/ws)?\/p2p\/([^/]+)$/;
const PEER_ID = /^(12D3KooW[1-9A-HJ-NP-Za-km-z]{44}|Qm[1-9A-HJ-NP-Za-km-z]{44}|16Uiu2[1-9A-HJ-NP-Za-km-z]{47})$/;

/** Returns the multiaddr in its one canonical spelling, or throws an error that says what is wrong with it. */
export function checkPeerAddress(input: string): string {
  const text = input.trim().replace(/\/$/, '');
  const refuse = (fault: string): FiveleafError =>
    new FiveleafError('bad-input', `“${text.slice(0, 120)}” is not a peer’s address: ${fault}.`);
  const [, , port, peerId] = SHAPE.exec(text) ?? [];
  if (peerId === undefined) throw refuse(`it should look like ${EXAMPLE}`);
  if (Number(port) < 1 || Number(port) > 65_535) throw refuse(`${port} is not a port`);
  if (!PEER_ID.test(peerId)) throw refuse('the peer id at its end is mistyped or cut short');
  try {
    return multiaddr(text).toString();
  } catch {
    throw refuse('its IP address is not valid');
  }
}
