import { opendir, readFile, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { openPromise, type Entry } from 'yauzl';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { formatBytes, LIMITS } from '#shared/model/limits';
import { MANIFEST_NAME } from '../manifest';

/** An export may have been put in a folder, and that in another. */
const DEEPEST = 2;

/** A folder or a zip. Nothing is ever written under a name that comes from it. */
export interface Source {
  /** With `/` between folders, as are the names that `read` takes. */
  manifests: string[];
  /** Gives `undefined` if there is no such file. */
  read(name: string, maxBytes: number): Promise<Buffer | undefined>;
  close(): void;
}

function checkSize(name: string, bytes: number, maxBytes: number): void {
  if (bytes > maxBytes)
    throw new FiveleafError('too-large', `${name} is larger than the limit of ${formatBytes(maxBytes)}.`);
}

function checkCount(entries: number): void {
  if (entries <= LIMITS.importEntries) return;
  throw new FiveleafError(
    'too-large',
    `It has more than the limit of ${LIMITS.importEntries.toLocaleString('en')} files.`,
  );
}

function explainZip(error: unknown): never {
  if (error instanceof FiveleafError) throw error;
  const outside = /^(?:invalid relative|absolute) path: (.*)/s.exec(messageOf(error))?.[1];
  if (outside) throw new FiveleafError('refused', `The zip has a path that leads out of it: ${outside.slice(0, 200)}.`);
  if (/central directory/i.test(messageOf(error)))
    throw new FiveleafError('unsupported', 'It is not a whole zip file.');
  throw new FiveleafError('unsupported', `It is not a whole zip file (${messageOf(error).replace(/\..*/s, '')}).`);
}

async function openZip(file: string): Promise<Source> {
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
    manifests: [...entries.keys()].filter(
      (name) => path.posix.basename(name) === MANIFEST_NAME && name.split('/').length <= DEEPEST + 1,
    ),
    async read(name, maxBytes) {
      const entry = entries.get(name.normalize('NFC'));
      if (!entry) return undefined;
      checkSize(name, entry.uncompressedSize, maxBytes);
      return zip.openReadStreamPromise(entry).then(buffer).catch(explainZip);
    },
    close: () => zip.close(),
  };
}

async function findManifests(root: string): Promise<string[]> {
  const manifests: string[] = [];
  const folders = [{ name: '', depth: 0 }];
  let seen = 0;
  for (const { name, depth } of folders) {
    const manifest = path.posix.join(name, MANIFEST_NAME);
    if (await stat(path.join(root, manifest)).catch(() => undefined)) manifests.push(manifest);
    else if (depth < DEEPEST) {
      for await (const entry of await opendir(path.join(root, name))) {
        checkCount(++seen);
        if (entry.isDirectory()) folders.push({ name: path.posix.join(name, entry.name), depth: depth + 1 });
      }
    }
  }
  return manifests.sort();
}

async function openFolder(root: string): Promise<Source> {
  return {
    manifests: await findManifests(root),
    async read(name, maxBytes) {
      const file = await realpath(path.join(root, name)).catch(() => undefined);
      if (file === undefined) return undefined;
      // Otherwise a link could bring one of the user's own pictures into the thread, and out with the next export.
      if (path.relative(root, file).split(path.sep)[0] === '..') {
        throw new FiveleafError('refused', `${name} is a link that leads out of the folder.`);
      }
      const stats = await stat(file);
      checkSize(name, stats.size, maxBytes);
      return stats.isFile() ? readFile(file) : undefined;
    },
    close: () => undefined,
  };
}

export async function openSource(given: string): Promise<Source> {
  const place = await realpath(given).catch(() => {
    throw new FiveleafError('not-found', `There is no file or folder ${given}.`);
  });
  const stats = await stat(place);
  if (stats.isDirectory()) return openFolder(place);
  if (!stats.isFile()) throw new FiveleafError('unsupported', `${given} is neither a file nor a folder.`);
  return [MANIFEST_NAME, 'index.html', 'thread.json'].includes(path.basename(place))
    ? openFolder(path.dirname(place))
    : openZip(place);
}
