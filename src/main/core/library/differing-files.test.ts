import { hash } from 'node:crypto';
import path from 'node:path';
import { beforeAll, beforeEach, expect, it } from 'vitest';
import { LACKS_FILE_TOOLS, makeFile, NO_FILE_TOOLS } from '#support/media/tools';
import { writeTree } from '#support/unit/chan-json';
import { libraryOnSite } from '#support/unit/site-library';
import { checkLibrary } from './check';
import { exportThread } from './export';
import { importThreads } from './import';

let posted: Buffer;
let recompressed: Buffer;
beforeAll(async () => {
  if (LACKS_FILE_TOOLS) return;
  posted = await makeFile('convert', ['-size', '200x100', 'plasma:', '-quality', '95', 'a.jpg']);
  recompressed = await makeFile('convert', ['a.jpg', '-quality', '60', 'b.jpg'], { 'a.jpg': posted });
});
beforeEach(({ skip }) => skip(LACKS_FILE_TOOLS, NO_FILE_TOOLS));

async function setUp(sent?: Buffer) {
  const posts = [{ no: 10, attached: { name: 'leaf.jpg', posted, sent } }];
  const made = await libraryOnSite(posts);
  const { server, base, parts, ref, attachments } = made;
  return {
    ...made,
    importWith(bytes: Buffer) {
      const json = server.threadJson(posts);
      writeTree(base.folder, { 'in/10.json': { posts: json }, [`in/images/${String(json[0]!.tim)}.jpg`]: bytes });
      return importThreads(parts, path.join(base.folder, 'in'), { board: `${ref.site}/g` });
    },
    held() {
      const { hash: name, unproven, differs } = parts.files.find(attachments()[0]!.id)!;
      return { isPosted: name === hash('sha256', posted), unproven, differs };
    },
  };
}

it('an import keeps a recompressed picture and says so, and only a better copy replaces it', async () => {
  const { importWith, held, save, base } = await setUp();
  expect(await importWith(recompressed)).toMatchObject({
    differingFiles: 1,
    rejected: [],
    warnings: expect.arrayContaining([expect.stringContaining('1 file differs')]),
  });
  expect(held()).toEqual({ isPosted: false, unproven: true, differs: 'import' });
  expect(await importWith(posted)).toMatchObject({ differingFiles: 0 });
  await importWith(recompressed);
  await save();
  expect(held()).toEqual({ isPosted: true, unproven: true, differs: undefined });
  expect(base.filesOnDisk()).toHaveLength(2);
});

it('an import does not replace what the site sent', async () => {
  const { importWith, held, save } = await setUp();
  await save();
  expect(await importWith(recompressed)).toMatchObject({ differingFiles: 0, rejected: [] });
  expect(held()).toEqual({ isPosted: true });
});

it.each(['save', 'check'])(
  'a %s replaces it with the true file, and keeps it while that cannot be had',
  async (way) => {
    const { importWith, held, save, server, parts, library, base } = await setUp();
    const tryAgain = () => (way === 'save' ? save() : checkLibrary(parts, library.downloads));
    await importWith(recompressed);
    server.intercept = (asked, response) => asked.endsWith('.jpg') && Boolean(response.writeHead(404).end());
    await tryAgain();
    expect(held()).toMatchObject({ differs: 'import' });
    server.intercept = () => false;
    await tryAgain();
    expect(held()).toEqual({ isPosted: true });
    expect(base.filesOnDisk()).toHaveLength(2);
  },
);

it('a site that sends a differing file itself is asked only once', async () => {
  const { importWith, held, save, server } = await setUp(recompressed);
  await importWith(recompressed);
  await save();
  await save();
  expect([held().differs, server.asked(/\.jpg$/)]).toEqual(['site', [200]]);
});

it('a differing size alone marks a fetched file, and an export’s importer sees that too', async () => {
  const from = await libraryOnSite([{ no: 10, files: 1 }]);
  from.server.intercept = (asked, response) => asked.endsWith('.png') && Boolean(response.end(recompressed));
  await from.save();
  expect(from.attachments()[0]).not.toHaveProperty('md5');
  expect(from.attachments()[0]?.stored).toMatchObject({ unproven: true, differs: 'site' });
  const out = await exportThread(from.parts, from.ref, path.join(from.base.folder, 'out'), false);
  const to = await libraryOnSite([]);
  expect(await importThreads(to.parts, out.path)).toMatchObject({ differingFiles: 1, rejected: [] });
});
