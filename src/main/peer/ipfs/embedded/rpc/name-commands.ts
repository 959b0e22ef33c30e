import { privateKeyFromProtobuf } from '@libp2p/crypto/keys';
import type { PrivateKey } from '@libp2p/interface';
import { parseCid } from '../../block-format';
import type { Names } from '../network/names';
import type { Keychain } from '../../store/keychain';
import type { RpcCommands } from '../../rpc-server/call';

const MAX_KEY_BYTES = 16 * 1024;
/** Kubo's defaults for an IPNS record's lifetime and TTL. */
const LIFETIME_MS = 48 * 3_600_000;
const TTL_MS = 5 * 60_000;

export function nameCommands(keys: Keychain, names: Names): RpcCommands {
  function requireKey(name: string): PrivateKey {
    const key = keys.get(name);
    if (key === undefined) throw new Error(`no key named ${name} was found`);
    return key;
  }

  return {
    async 'key/import'(call) {
      const name = call.arg();
      const key = privateKeyFromProtobuf((await call.upload(MAX_KEY_BYTES)).bytes);
      if (!keys.add(name, key)) throw new Error(`key with name '${name}' already exists`);
      return { json: { Name: name, Id: names.own(key).id } };
    },

    'key/rm'(call) {
      const name = call.arg();
      const key = requireKey(name);
      keys.remove(name);
      return { json: { Keys: [{ Name: name, Id: names.disown(key).id }] } };
    },

    async 'name/publish'(call) {
      const value = `/ipfs/${parseCid(call.arg().replace(/^\/ipfs\//, '')).toString()}`;
      const name = await names.publish(requireKey(call.text('key') ?? 'self'), value, {
        lifetimeMs: call.durationMs('lifetime') ?? LIFETIME_MS,
        ttlMs: call.durationMs('ttl') ?? TTL_MS,
      });
      return { json: { Name: name.id, Value: value } };
    },

    'name/resolve': async (call) => ({ json: { Path: await names.resolve(call.arg(), call.signal) } }),
  };
}
