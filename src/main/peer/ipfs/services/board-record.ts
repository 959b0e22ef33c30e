import { publicKeyFromRaw } from '@libp2p/crypto/keys';
import { encode } from 'cborg';
import { z } from 'zod';

const recordSchema = z.looseObject({
  updatedAt: z.number(),
  signature: z.looseObject({ signature: z.string(), publicKey: z.string() }),
});

/**
 * When the board published this record, if its key did sign it. A gateway sends the record with no IPNS signature
 * around it, and pkc-js checks only the one that we choose.
 */
export async function signedAt(board: string, bytes: Uint8Array): Promise<number | undefined> {
  try {
    const { signature, ...signed } = recordSchema.parse(JSON.parse(Buffer.from(bytes).toString()));
    const key = publicKeyFromRaw(Buffer.from(signature.publicKey, 'base64'));
    const isGenuine =
      key.toString() === board && (await key.verify(encode(signed), Buffer.from(signature.signature, 'base64')));
    return isGenuine ? signed.updatedAt : undefined;
  } catch {
    return undefined;
  }
}
