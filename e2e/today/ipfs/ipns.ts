import { generateKeyPairFromSeed, publicKeyFromRaw } from '@libp2p/crypto/keys';
import { createIPNSRecord, marshalIPNSRecord, unmarshalIPNSRecord } from 'ipns';
import { validate } from 'ipns/validator';
import { base36 } from 'multiformats/bases/base36';
import { CID } from 'multiformats/cid';
import { addressOf, isAddress, publicKeyOf, type Key } from '../wire/key';

export const IPNS_TTL_SECONDS = 20;
export const IPNS_LIFETIME_HOURS = 48;

export const libp2pKey = (key: Key) => generateKeyPairFromSeed('Ed25519', key.seed);

/** The `12D3KooW…` form of an IPNS name, which may also be written as a cid. */
export const plainName = (name: string) =>
  isAddress(name)
    ? name
    : addressOf(CID.parse(name, name[0] === 'k' ? base36 : undefined).multihash.digest.subarray(-32));

export async function signIpnsRecord(key: Key, value: string, sequence: bigint, hours = IPNS_LIFETIME_HOURS) {
  const options = { ttlNs: BigInt(IPNS_TTL_SECONDS * 1e9) };
  return marshalIPNSRecord(await createIPNSRecord(await libp2pKey(key), value, sequence, hours * 3_600_000, options));
}

/** Throws unless the name's key signed the record and it has not expired. */
export async function valueOfIpnsRecord(name: string, record: Uint8Array): Promise<string> {
  await validate(publicKeyFromRaw(publicKeyOf(name)), record);
  return unmarshalIPNSRecord(record).value;
}
