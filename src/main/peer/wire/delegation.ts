import { unmarshalIPNSRecord } from 'ipns';
import { peerIdFromString } from '@libp2p/peer-id';
import { validate } from 'ipns/validator';
import { IPNS_PREFIX, parseIpnsName } from '../ipfs/ipns-name';

/**
 * The key that a board delegated to, read from `delegation`, the board's IPNS record in base64. An expired record
 * counts, since a saved post has to stay provable after its board has gone.
 */
export async function minterIn(delegation: string, board: string): Promise<string | undefined> {
  try {
    const bytes = Buffer.from(delegation, 'base64');
    const { publicKey } = peerIdFromString(board);
    if (!publicKey) return undefined;
    // `validate` checks the signature before the date, so an expiry error means that the signature is good.
    await validate(publicKey, bytes).catch((error: unknown) => {
      if (!(error instanceof Error && error.name === 'RecordExpiredError')) throw error;
    });
    const { value } = unmarshalIPNSRecord(bytes);
    return value.startsWith(IPNS_PREFIX) ? parseIpnsName(value).id : undefined;
  } catch {
    return undefined;
  }
}
