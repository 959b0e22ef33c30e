import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { isDeepStrictEqual } from 'node:util';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { ZipFile } from 'yazl';
import { FiveleafError } from '#shared/model/errors';
import { byteDamage, damageBytes } from '#support/fuzz/byte-damage';
import { fuzz } from '#support/fuzz/fuzz';
import { damageJson, jsonDamage } from '#support/fuzz/json-damage';
import { plain } from '#support/media/files';
import { checkLibrary } from '../check';
import { exportThread } from '../export';
import type { LibraryParts } from '../parts';
import { chanFile, chanPost, writeTree } from '#support/unit/chan-json';
import { TestLibrary } from '#support/unit/library';
import { withWebSites } from '#support/unit/web-sites';
import { importThreads } from '.';

type Tree = Record<string, Buffer | string>;

/** A data folder and a place for what is imported, in a folder where nothing else may appear. */
async function inScratch<T>(work: (parts: LibraryParts, root: string) => Promise<T>): Promise<T> {
  const root = mkdtempSync(path.join(tmpdir(), 'fiveleaf-fuzz-'));
  // The data folder lies deep, so that a path which climbs out of it still lands in the checked folder.
  writeTree(root, { 'a/b/data/.keep': '' });
  const library = new TestLibrary(path.join(root, 'a/b/data'));
  try {
    return await work(withWebSites(library).parts, root);
  } finally {
    library.remove();
    rmSync(root, { recursive: true });
  }
}

function filesIn(folder: string): Record<string, Buffer> {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const files = names.filter((name) => statSync(path.join(folder, name)).isFile() && !name.includes('fiveleaf.sqlite'));
  return Object.fromEntries(
    files.map((name) => [name.replaceAll(path.sep, '/'), readFileSync(path.join(folder, name))]),
  );
}

function rowsIn({ store: { db } }: LibraryParts): unknown[] {
  const tables = db.all<{ name: string }>(`SELECT name FROM sqlite_schema WHERE type = 'table'`);
  return tables.map(({ name }) => [name, db.all(`SELECT * FROM "${name}"`)]);
}

async function zipOf(tree: Tree, compress: boolean): Promise<Buffer> {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(tree))
    zip.addBuffer(Buffer.from(content), name, { compress, mtime: new Date(2020, 0) });
  zip.end();
  return buffer(zip.outputStream);
}

/** Imports the path `place` of the tree, checks the invariants of every import, and returns whether it succeeded. */
function tryImport(tree: Tree, place = ''): Promise<boolean> {
  return inScratch(async (parts, root) => {
    writeTree(path.join(root, 'a/b/in'), tree);
    const [rows, files] = [rowsIn(parts), filesIn(root)];
    const report = await importThreads(parts, path.join(root, 'a/b/in', place)).catch((error: unknown) => {
      if (!(error instanceof FiveleafError) || error.code === 'internal') throw error;
    });
    const isMedia = (name: string) => report && /^a\/b\/data\/media\/[\da-f]{2}\/[\da-f]{64}\.[\w.]+$/.test(name);
    const after = filesIn(root);
    const changed = Object.keys({ ...files, ...after }).filter((name) => !isDeepStrictEqual(files[name], after[name]));
    expect(changed.filter((name) => !isMedia(name))).toEqual([]);
    if (!report) expect(rowsIn(parts)).toEqual(rows);
    expect((await checkLibrary(parts)).damage).toEqual([]);
    // Every imported thread must be viewable and exportable.
    for (const ref of report?.threads ?? []) {
      expect(parts.store.threads.view(ref).posts[0]?.id).toBe(ref.thread);
      await exportThread(parts, ref, path.join(root, 'out'), false);
    }
    return report !== undefined;
  });
}

const picture = await plain(20, 20).png().toBuffer();
const posts = [
  chanPost(100, 0, '<s>first</s> https://a.test/', { ...chanFile(11, picture), sub: 'Leaves', replies: 2, sticky: 1 }),
  chanPost(101, 100, '<a href="#p100">&gt;&gt;100</a>', {
    trip: '!a',
    id: 'b',
    country: 'FI',
    country_name: 'c',
    capcode: 'mod',
  }),
  chanPost(102, 100, 'third', { embed: 'https://a.test/v', extra_files: [chanFile('12', picture)] }),
];
const THREAD = '4chan/g/100/100.json';
const ARCHIVE = { [THREAD]: JSON.stringify({ posts }), '4chan/g/100/images/11.png': picture };
const DOCUMENTS = [
  { posts },
  { threads: [{ posts }] },
  [{ page: 1, threads: [{ ...posts[0], last_replies: [posts[1]] }] }],
];

const EXPORT = await inScratch(async (parts, root): Promise<Tree> => {
  writeTree(root, ARCHIVE);
  const { threads } = await importThreads(parts, path.join(root, '4chan'));
  await exportThread(parts, threads[0]!, path.join(root, 'out'), false);
  const { 'manifest.json': manifest, ...others } = filesIn(path.join(root, 'out'));
  return {
    // With a fixed export time, a seed damages the same bytes every time.
    'manifest.json': JSON.stringify({ ...JSON.parse(String(manifest)), exportedAt: 1 }),
    ...Object.fromEntries(Object.entries(others).filter(([name]) => name.includes('/'))),
  };
});
const ZIPS = await Promise.all([zipOf(EXPORT, true), zipOf(EXPORT, false), zipOf(ARCHIVE, false)]);

test('each input is taken while it is whole', async () => {
  const singles = [...ZIPS, ...DOCUMENTS.map((each) => JSON.stringify(each))];
  for (const tree of [EXPORT, ARCHIVE]) expect(await tryImport(tree)).toBe(true);
  for (const file of singles) expect(await tryImport({ file }, 'file')).toBe(true);
});

test.each([
  ['an export', EXPORT, 'manifest.json'],
  ['an archiver’s folder', ARCHIVE, THREAD],
])('%s with altered JSON is taken or refused cleanly', async (_, tree: Tree, name) => {
  await fuzz(15, jsonDamage, async (damage) => {
    await tryImport({ ...tree, [name]: damageJson(String(tree[name]), damage) });
  });
});

test('so is a thread, an index page or a catalog in one file', async () => {
  await fuzz(15, fc.tuple(fc.nat(DOCUMENTS.length - 1), jsonDamage), async ([index, damage]) => {
    await tryImport({ file: damageJson(JSON.stringify(DOCUMENTS[index]), damage) }, 'file');
  });
});

test('so is a folder with a damaged file', async () => {
  const files = [EXPORT, ARCHIVE].flatMap((tree: Tree) => Object.keys(tree).map((name) => ({ tree, name })));
  await fuzz(10, fc.tuple(fc.nat(files.length - 1), byteDamage), async ([index, damage]) => {
    const { tree, name } = files[index]!;
    await tryImport({ ...tree, [name]: damageBytes(Buffer.from(tree[name]!), damage) });
  });
});

test('so is a damaged zip', async () => {
  await fuzz(15, fc.tuple(fc.nat(ZIPS.length - 1), byteDamage), async ([index, damage]) => {
    await tryImport({ file: damageBytes(ZIPS[index]!, damage) }, 'file');
  });
});
