import { base58btc } from 'multiformats/bases/base58';

const KEY_BYTES = 32;

/** The public key inside an address, in base64. pkc-js takes a key with any number of `=` after it for the same key. */
export function unpaddedKeyOf(address: string): string {
  try {
    return Buffer.from(base58btc.baseDecode(address).subarray(-KEY_BYTES)).toString('base64').replace('=', '');
  } catch {
    return '';
  }
}
