/** The properties of a HEIC's or an AVIF's pictures come first in the file. */
const HEADER_BYTES = 64 * 1024;

/** The bytes that follow the first mention of `name` among the file's properties. */
export function findProperty(file: Uint8Array, name: string): Buffer | undefined {
  const header = Buffer.from(file.buffer, file.byteOffset, Math.min(file.length, HEADER_BYTES));
  const list = header.indexOf('ipco');
  if (list < 4) return undefined;
  const properties = header.subarray(list, list - 4 + header.readUInt32BE(list - 4));
  const at = properties.indexOf(name);
  return at < 0 ? undefined : properties.subarray(at + name.length);
}
