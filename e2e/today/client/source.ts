import type { Backend } from '../ipfs/backend';
import { plainName, valueOfIpnsRecord } from '../ipfs/ipns';
import { cidOf } from '../ipfs/unixfs';
import { parseJson } from '../wire/json';
import { USER_AGENT } from '../wire/message';
import { signerOf } from '../wire/signature';

export const MAX_RECORD_BYTES = 1024 * 1024;
const MAX_IPNS_BYTES = 10 * 1024;
/** How long a file may take before the reader checks whether its record has been replaced. */
const STALLED_MS = 5_000;

/** Where a reader gets its bytes. */
export interface Source {
  /** The file at `<cid>` or `<cid>/<path>`. Throws if it is bigger than `maxBytes`. */
  file(path: string, maxBytes: number): Promise<Buffer>;
  /** The file that the key leads to, and the IPNS names on the way, the key first. */
  record(key: string): Promise<{ body: Buffer; chain: string[] }>;
  /** Resolves one step of IPNS, which may lead to another name. */
  resolve(name: string): Promise<string>;
}

function bounded(body: Buffer, what: string, maxBytes: number): Buffer {
  if (body.length > maxBytes) throw new Error(`${what} is over its limit of ${maxBytes} bytes.`);
  return body;
}

function verified(body: Buffer, path: string): Buffer {
  if (path.startsWith('Qm') && !path.includes('/') && cidOf(body) !== path)
    throw new Error(`The file given for ${path} does not hash to that cid.`);
  return body;
}

async function follow(source: Source, key: string): Promise<{ cid: string; chain: string[] }> {
  const chain = [key];
  let value = await source.resolve(key);
  if (value.startsWith('/ipns/')) {
    chain.push(plainName(value.slice('/ipns/'.length)));
    value = await source.resolve(chain[1]!);
  }
  if (value.startsWith('/ipns/')) throw new Error(`${key} is delegated more than once.`);
  const cid = /^\/ipfs\/(\w+)$/.exec(value)?.[1];
  if (!cid) throw new Error(`${key} leads to “${value}”, which is not a file.`);
  return { cid, chain };
}

/**
 * Runs `read`, but gives `undefined` if one of its files stalls and `key` no longer leads to the record `cid`.
 * A host on pkc-js erases its previous record and pages as soon as it has published a purge, so they never arrive.
 */
export function unlessReplaced<T>(
  source: Source,
  { key, cid }: { key: string; cid: string },
  read: (source: Source) => Promise<T>,
): Promise<T | undefined> {
  const replaced = Promise.withResolvers<undefined>();
  const check = async () => {
    if ((await follow(source, key)).cid !== cid) replaced.resolve(undefined);
  };
  const file: Source['file'] = (path, maxBytes) => {
    const timer = setInterval(() => void check().catch(replaced.reject), STALLED_MS).unref();
    return source.file(path, maxBytes).finally(() => clearInterval(timer));
  };
  return Promise.race([read({ ...source, file }), replaced.promise]);
}

export function directSource(backend: Pick<Backend, 'cat' | 'resolve'>): Source {
  const source: Source = {
    file: async (path, maxBytes) => verified(bounded(await backend.cat(path, maxBytes + 1), path, maxBytes), path),
    resolve: (name) => backend.resolve(name),
    async record(key) {
      const { cid, chain } = await follow(source, key);
      const body = await unlessReplaced(source, { key, cid }, (watched) => watched.file(cid, MAX_RECORD_BYTES));
      return body ? { body, chain } : source.record(key);
    },
  };
  return source;
}

export function gatewaySource(url: string): Source {
  const get = async (path: string, maxBytes: number) => {
    const response = await fetch(url + path, { headers: { 'user-agent': USER_AGENT } });
    const body = Buffer.from(await response.arrayBuffer());
    if (!response.ok) throw new Error(`The gateway answered ${response.status} for ${path}: ${body.toString()}`);
    return bounded(body, path, maxBytes);
  };
  const source: Source = {
    file: async (path, maxBytes) => verified(await get(`/ipfs/${path}`, maxBytes), path),
    resolve: async (name) => valueOfIpnsRecord(name, await get(`/ipns/${name}?format=ipns-record`, MAX_IPNS_BYTES)),
    async record(key) {
      const body = await get(`/ipns/${key}`, MAX_RECORD_BYTES);
      const record = parseJson(body);
      if (typeof record?.signature?.publicKey === 'string' && signerOf(record) === key) return { body, chain: [key] };
      const { cid, chain } = await follow(source, key);
      // The board may have published again between the two requests.
      return { body: cidOf(body) === cid ? body : await source.file(cid, MAX_RECORD_BYTES), chain };
    },
  };
  return source;
}
