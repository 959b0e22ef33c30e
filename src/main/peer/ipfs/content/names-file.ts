import { encodeDirectory } from '../block-format';
import { importFile } from './import-file';

/**
 * Whether `<cid>/<name>` addresses these bytes, or null if that cannot be told. Only a CIDv1 in that form, as
 * Fiveleaf and `ipfs add -w` make one, can give false: behind any other link the file may be chunked differently.
 */
export async function namesFile(path: string, bytes: Uint8Array): Promise<boolean | null> {
  const [cid = '', name, ...deeper] = path.split('/');
  if (name === undefined || deeper.length > 0) return null;
  const version = cid.startsWith('Qm') ? 0 : 1;
  const file = await importFile(bytes, version, () => undefined);
  return encodeDirectory([{ name, ...file }], version).cid.toString() === cid || (version === 1 ? false : null);
}
