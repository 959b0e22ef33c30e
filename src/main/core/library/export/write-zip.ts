import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import path from 'node:path';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import type { ExportEntry } from './entries';

/** Entries get the usual file mode, not the private one of the data folder. */
const MODE = 0o100644;

export async function streamZip(entries: readonly ExportEntry[], output: Writable): Promise<void> {
  const zip = new ZipFile();
  zip.on('error', (error: Error) => output.destroy(error));
  for (const entry of entries) {
    if ('text' in entry) zip.addBuffer(Buffer.from(entry.text), entry.name, { mode: MODE });
    // Media is compressed already.
    else zip.addFile(entry.source, entry.name, { mode: MODE, compress: false });
  }
  zip.end();
  await pipeline(zip.outputStream, output);
}

/** Writes a zip atomically: the file appears whole or not at all. */
export async function writeZip(entries: readonly ExportEntry[], file: string): Promise<void> {
  await mkdir(path.dirname(file), { recursive: true });
  const partial = path.join(path.dirname(file), `.${randomUUID()}.partial`);
  try {
    await streamZip(entries, createWriteStream(partial, { flush: true }));
    await rename(partial, file);
  } finally {
    await rm(partial, { force: true });
  }
}
