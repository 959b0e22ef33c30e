export function box(type: string, ...parts: (Buffer | string)[]): Buffer {
  const bytes = Buffer.concat(
    ['\0\0\0\0', type, ...parts].map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part)),
  );
  bytes.writeUInt32BE(bytes.length);
  return bytes;
}

/** Adds bytes to the end of the box at `path` in `moov`, which must follow the samples. */
export function appendToBox(file: Buffer, path: string, added: Buffer | string): Buffer {
  const extra = Buffer.from(added);
  const copy = Buffer.from(file);
  let at = file.lastIndexOf('moov');
  let end = 0;
  for (const type of ['moov', ...path.split('/').filter(Boolean)]) {
    at = file.indexOf(type, at);
    if (at < 0) throw new Error(`There is no ${type} box.`);
    const length = file.readUInt32BE(at - 4);
    copy.writeUInt32BE(length + extra.length, at - 4);
    end = at - 4 + length;
  }
  return Buffer.concat([copy.subarray(0, end), extra, copy.subarray(end)]);
}
