import { encodeDirectory } from './block-format';
import { importFile } from './import-file';

/**
 * Whether `<cid>/<name>` can only mean these bytes. A no proves nothing: the file may have been cut into other blocks,
 * or have had neighbours in its folder.
 */
export async function namesFile(path: string, bytes: Uint8Array): Promise<boolean> {
  const [cid = '', name, ...deeper] = path.split('/');
  if (name === undefined || deeper.length > 0) return false;
  const version = cid.startsWith('Qm') ? 0 : 1;
  const file = await importFile(bytes, version, () => undefined);
  return encodeDirectory([{ name, ...file }], version).cid.toString() === cid;
}
