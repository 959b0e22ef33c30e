// Chromium is the judge: each picture that it displays, however untidy, must be saved whole and be fit to post.
import { hash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { openContainer } from '../../src/main/core/media/formats/open-container';
import { displayed, type Displayed } from '../support/media/displayed';
import { CLEANED_FORMATS, madePictures, PICTURE_FORMATS, type PictureFormat } from '../support/media/made-pictures';
import { MAKER } from '../support/media/profiles';
import { LACKS_FILE_TOOLS, NO_FILE_TOOLS, runTool } from '../support/media/tools';
import { untidyCopies } from '../support/media/untidy';
import type { FiveleafNode } from '../support/node';
import { expect, test } from '../support/ui';
import { chanFile, chanPost, writeTree } from '../support/unit/chan-json';

interface Shown extends Displayed {
  name: string;
  file: Buffer;
}

/** Chromium is strictest with WebP and AVIF, of which it displays about a third. */
const LEAST_SHARE_SHOWN = 0.25;
/** The damage that costs pixels, which cleaning fills in its own way. */
const COSTS_PIXELS = /less \d+ bytes|cut at|zeros|wrong byte|bytes lost|rows missing|amid its data/;
/** Chromium's AV1 decoder paints through damaged pixels. Those of libvips and ImageMagick give up, so it is a download. */
const UNDECODABLE_AVIF = /zeros|wrong byte/;

async function shownPictures(page: Page, format: PictureFormat): Promise<Shown[]> {
  const shown: Shown[] = [];
  let made = 0;
  for (const [variant, whole] of await madePictures(format)) {
    for (const [damage, file] of untidyCopies(whole, format)) {
      const picture = await displayed(page, file);
      if (picture) shown.push({ ...picture, name: `${variant}: ${damage}`, file });
      else expect(damage, `Chromium displays the ${variant} picture`).not.toBe('whole');
      made++;
    }
  }
  test.info().annotations.push({ type: 'displayed', description: `${shown.length} of ${made}` });
  expect(shown.length).toBeGreaterThan(made * LEAST_SHARE_SHOWN);
  return shown;
}

/** Imports a thread with one picture to a post, and says what is wrong with each as stored. */
async function savingFaults(node: FiveleafNode, format: PictureFormat, shown: Shown[]): Promise<string[]> {
  const archive = test.info().outputPath('archive');
  const posts = shown.map(({ name, file, width, height }, index) =>
    chanPost(index + 1, index && 1, name, { ...chanFile(index + 1, file), ext: `.${format}`, w: width, h: height }),
  );
  writeTree(archive, {
    '4chan/g/1/1.json': { posts },
    ...Object.fromEntries(shown.map(({ file }, index) => [`4chan/g/1/images/${index + 1}.${format}`, file])),
  });
  await node.json('archive', 'import', archive);
  const thread = await node.json('thread', '4chan.org/g/thread/1', '--offline');
  return shown.flatMap(({ name, file }, index) => {
    const path: string | undefined = thread.posts[index].files[0]?.path;
    if (!path) return `${name}: is not stored`;
    if (!readFileSync(path).equals(file)) return `${name}: is stored with other bytes`;
    if (format === 'avif' && UNDECODABLE_AVIF.test(name)) return [];
    if (!path.endsWith(`${hash('sha256', file)}.${format}`)) return `${name}: is not stored as a picture`;
    return existsSync(path.replace(/\w+$/, 'thumbnail.webp')) ? [] : `${name}: has no thumbnail`;
  });
}

async function cleaningFault(page: Page, picture: Shown, clean: Buffer): Promise<string | undefined> {
  if (clean.includes(MAKER)) return 'keeps an identifier';
  const after = await displayed(page, clean);
  if (after?.width !== picture.width || after.height !== picture.height) return 'is no longer displayed';
  if (!COSTS_PIXELS.test(picture.name) && !after.pixels.equals(picture.pixels)) return 'looks different';
  const { endsEarly, strip } = await openContainer(clean);
  return endsEarly || !strip?.().equals(clean) ? 'is still untidy' : undefined;
}

/** The numbers of the files in which ExifTool finds a planted identifier. */
async function foundByExifTool(files: Buffer[]): Promise<string[]> {
  const inputs = Object.fromEntries(files.entries());
  const report = await runTool('exiftool', ['-a', '-U', '-ee3', '-G1', '-json', ...Object.keys(inputs)], inputs);
  const entries: { SourceFile: string }[] = JSON.parse(report.toString());
  expect(entries).toHaveLength(files.length);
  return entries.filter((entry) => JSON.stringify(entry).includes(MAKER)).map(({ SourceFile }) => SourceFile);
}

/** The two quickest formats stand for the others in `npm test`. */
const tagOf = (format: PictureFormat): string[] => (format === 'gif' || format === 'webp' ? [] : ['@long']);

for (const format of PICTURE_FORMATS) {
  const tag = tagOf(format);
  test(`each ${format} file that Chromium displays is saved as it is`, { tag }, async ({ page, newNode }) => {
    test.skip(LACKS_FILE_TOOLS, NO_FILE_TOOLS);
    const shown = await shownPictures(page, format);
    expect(await savingFaults(await newNode().serve(), format, shown)).toEqual([]);
    for (const { name, file, width, height } of shown) {
      expect((await openContainer(file)).facts, name).toMatchObject({ extension: format, width, height });
    }
  });
}

for (const format of CLEANED_FORMATS) {
  const tag = tagOf(format);
  test(`each ${format} file that Chromium displays is cleaned, and is still displayed`, { tag }, async ({ page }) => {
    test.skip(LACKS_FILE_TOOLS, NO_FILE_TOOLS);
    const shown = await shownPictures(page, format);
    const cleaned: Buffer[] = [];
    const faults: string[] = [];
    for (const picture of shown) {
      const clean = (await openContainer(picture.file)).strip!();
      const fault = await cleaningFault(page, picture, clean);
      if (fault) faults.push(`${picture.name}: ${fault}`);
      cleaned.push(clean);
    }
    expect(faults).toEqual([]);

    const tagged = shown.filter(({ name }) => name.endsWith('tagged: whole')).map(({ file }) => file);
    expect(await foundByExifTool(tagged)).toHaveLength(tagged.length);
    expect(await foundByExifTool(cleaned)).toEqual([]);
  });
}
