import { existsSync } from 'node:fs';
import { open, readFile, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { openPromise, type Entry } from 'yauzl';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { formatBytes, LIMITS } from '#shared/model/limits';
import { MANIFEST_NAME } from '../manifest';
import { checkCount, listFolder, listNames, type ImportListing } from './listing';

/** What is imported: a folder, a zip or one JSON file. Nothing is ever written under a name that comes from it. */
export interface ImportSource {
  /** Lists the JSON files. Names have `/` between folders, here and in `read`. */
  list(): Promise<ImportListing>;
  /** The folders that contain the source, outermost first. A zip gives two paths: without and with its own name. */
  above: string[][];
  /** The name to show, if the source is a single JSON file. */
  only?: string;
  /** Gives `undefined` if there is no such file. */
  read(name: string, maxBytes: number): Promise<Buffer | undefined>;
  close(): void;
}

function checkSize(name: string, bytes: number, maxBytes: number): void {
  if (bytes > maxBytes)
    throw new FiveleafError('too-large', `${name} is larger than the limit of ${formatBytes(maxBytes)}.`);
}

function explainZip(error: unknown): never {
  if (error instanceof FiveleafError) throw error;
  const outside = /^(?:invalid relative|absolute) path: (.*)/s.exec(messageOf(error))?.[1];
  if (outside) throw new FiveleafError('refused', `The zip has a path that leads out of it: ${outside.slice(0, 200)}.`);
  if (/central directory/i.test(messageOf(error)))
    throw new FiveleafError('unsupported', 'It is not a whole zip file.');
  throw new FiveleafError('unsupported', `It is not a whole zip file (${messageOf(error).replace(/\..*/s, '')}).`);
}

async function openZip(file: string, shown: path.ParsedPath): Promise<ImportSource> {
  // Each entry is held to the size that it states, so the sum below cannot be lied about.
  const zip = await openPromise(file, { autoClose: false, validateEntrySizes: true }).catch(explainZip);
  const entries = new Map<string, Entry>();
  try {
    checkCount(zip.entryCount);
    let unpacked = 0;
    for await (const entry of zip.eachEntry()) {
      checkSize('Unpacked, the zip', (unpacked += entry.uncompressedSize), LIMITS.importBytes);
      entries.set(entry.fileName.normalize('NFC'), entry);
    }
  } catch (error) {
    zip.close();
    explainZip(error);
  }
  return {
    list: async () => listNames([...entries.keys()]),
    above: [shown.dir.split(path.sep), [...shown.dir.split(path.sep), shown.name]],
    async read(name, maxBytes) {
      const entry = entries.get(name.normalize('NFC'));
      if (!entry) return undefined;
      checkSize(name, entry.uncompressedSize, maxBytes);
      return zip.openReadStreamPromise(entry).then(buffer).catch(explainZip);
    },
    close: () => zip.close(),
  };
}

function openFolder(root: string): ImportSource {
  return {
    list: () => listFolder(root),
    above: [root.split(path.sep)],
    async read(name, maxBytes) {
      const file = await realpath(path.join(root, name)).catch(() => undefined);
      if (file === undefined) return undefined;
      // Refuse a symlink out of the folder: it could add a private picture to the thread, which an export would share.
      const inner = path.relative(root, file);
      if (inner.split(path.sep)[0] === '..' || path.isAbsolute(inner)) {
        throw new FiveleafError('refused', `${name} is a link that leads out of the folder.`);
      }
      const stats = await stat(file);
      checkSize(name, stats.size, maxBytes);
      return stats.isFile() ? readFile(file) : undefined;
    },
    close: () => undefined,
  };
}

async function isZip(file: string): Promise<boolean> {
  const handle = await open(file);
  const { buffer: start } = await handle.read(Buffer.alloc(2), 0, 2, 0).finally(() => handle.close());
  return start.toString('latin1') === 'PK';
}

/** Opens a source by its content, since an upload lies under a scratch name. `uploadedAs` is its original name. */
export async function openSource(given: string, uploadedAs?: string): Promise<ImportSource> {
  const place = await realpath(given).catch(() => {
    throw new FiveleafError('not-found', `There is no file or folder ${given}.`);
  });
  const stats = await stat(place);
  if (stats.isDirectory()) return openFolder(place);
  if (!stats.isFile()) throw new FiveleafError('unsupported', `${given} is neither a file nor a folder.`);
  const { dir, base } = path.parse(place);
  if ([MANIFEST_NAME, 'index.html', 'thread.json'].includes(base) && existsSync(path.join(dir, MANIFEST_NAME)))
    return openFolder(dir);
  if (await isZip(place)) return openZip(place, path.parse(uploadedAs ?? place));
  return {
    ...openFolder(dir),
    list: async () => ({ manifests: [], documents: [base], unreadable: [] }),
    only: uploadedAs ?? base,
  };
}
