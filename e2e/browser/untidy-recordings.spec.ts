import { hash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { stripMetadata } from '../../src/main/core/media/formats/strip-metadata';
import { TestImageboard } from '../support/imageboard';
import { sampleFile, SECRET } from '../support/media/files';
import { forExifTool, namesOf, PLAYED, recording, type RecordingName } from '../support/media/recordings';
import { LACKS_FILE_TOOLS, NO_FILE_TOOLS, runTool } from '../support/media/tools';
import type { FiveleafNode } from '../support/node';
import { expect, test } from '../support/ui';

const ID3V1 = `TAG${SECRET}`.padEnd(128, '\0');
const ID3V2 = `ID3\x03\0\0\0\0\0\x11TPE1\0\0\0\x07\0\0\0${SECRET}`;
const SEGMENT = '\x18\x53\x80\x67';

const join = (...parts: (Buffer | string)[]): Buffer => Buffer.concat(parts.map((part) => Buffer.from(part)));
const share = (file: Buffer, part: number): number => Math.floor(file.length * part);

/** Each gives undefined for a file that it does not apply to. */
const DAMAGES: Record<string, (file: Buffer, name: string) => Buffer | undefined> = {
  whole: (file) => file,
  'less 2 bytes': (file) => file.subarray(0, -2),
  'less 150 bytes': (file) => file.subarray(0, -150),
  'cut in the middle': (file) => file.subarray(0, share(file, 0.6)),
  // Whatever follows the sound of a live WAV is more sound, unless it is a tag.
  'with junk at its end': (file, name) => join(file, name === 'live.wav' ? ID3V2 : `${SECRET} `.repeat(40)),
  'with a tag at its end': (file) => join(file, ID3V1),
  'with a tag at its start': (file) => join(ID3V2, file),
  'with zeros at its start': (file) => join(Buffer.alloc(300), file),
  'without its start': (file) => file.subarray(share(file, 0.1)),
  'with a hole': (file) => Buffer.from(file).fill(0, share(file, 0.7), share(file, 0.7) + 200),
  'with its length never written': (file) => {
    const copy = Buffer.from(file);
    if (file.includes('WAVE')) return copy.fill(0, 4, 8).fill(0, file.indexOf('data') + 4, file.indexOf('data') + 8);
    if (file.includes('mdat')) return copy.fill(0, file.lastIndexOf('mdat') - 4, file.lastIndexOf('mdat'));
    const at = file.indexOf(SEGMENT, 0, 'latin1');
    return at < 0 ? undefined : copy.fill(0, at + 5, at + 12);
  },
};

/** The size and a checksum of the first picture, if Chromium gets as far as to play the file. */
function play(page: Page, file: Uint8Array): Promise<string | undefined> {
  return page.evaluate(async (base64) => {
    const video = Object.assign(document.createElement('video'), { muted: true });
    document.body.replaceChildren(video);
    const reaches = (event: string): Promise<boolean> =>
      new Promise((resolve) => {
        video.addEventListener(event, () => resolve(true));
        video.addEventListener('error', () => resolve(false));
      });
    const hasPicture = new Promise<boolean>((resolve) => video.requestVideoFrameCallback(() => resolve(true)));
    video.src = URL.createObjectURL(new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]));
    if (!(await reaches('loadeddata'))) return undefined;
    let sum = 0;
    if (video.videoWidth > 0) {
      if (video.error || !(await Promise.race([hasPicture, reaches('ended')]))) return undefined;
      const canvas = new OffscreenCanvas(video.videoWidth, video.videoHeight).getContext('2d')!;
      canvas.drawImage(video, 0, 0);
      for (const byte of canvas.getImageData(0, 0, video.videoWidth, video.videoHeight).data)
        sum = (sum * 31 + byte) | 0;
    }
    const shown = `${video.videoWidth} × ${video.videoHeight}, ${sum}`;
    const hasPlayed = await Promise.race([
      reaches('timeupdate'),
      video.play().then(
        () => reaches('timeupdate'),
        () => false,
      ),
    ]);
    video.removeAttribute('src');
    video.load();
    return hasPlayed ? shown : undefined;
  }, Buffer.from(file).toString('base64'));
}

/**
 * Has the node load the files from a thread on a site. Gives what it stored of each, or its error.
 * All are named `.mp4`, since only their content may count.
 */
async function loadFromSite(node: FiveleafNode, files: Buffer[]): Promise<(Buffer | string)[]> {
  const [site, fileHost] = [await new TestImageboard('4chan').listen(), await new TestImageboard('4chan').listen()];
  const posts = site.threadJson(files.map((_, index) => ({ no: index + 1, files: 1 }))).map((post, index) => {
    const file = files[index]!;
    return { ...post, tim: index + 1, ext: '.mp4', fsize: file.length, md5: hash('md5', file, 'base64') };
  });
  site.intercept = (path, response) => path === '/g/thread/1.json' && !!response.end(JSON.stringify({ posts }));
  fileHost.intercept = (path, response) => !!response.end(files[Number(/\d+/.exec(path)) - 1]);
  try {
    const api = await node.api();
    const { id } = await api.call('sites.add', { kind: '4chan', url: site.url, mediaUrl: fileHost.url });
    const thread = { site: id, board: 'g', thread: '1' };
    await api.call('thread.refresh', thread);
    const ids = (await api.call('thread.get', thread)).posts.map((post) => post.files[0]!.id);
    return await Promise.all(
      ids
        .map(async (file) => {
          await api.call('media.load', { id: file, whole: true });
          return readFile((await api.call('media.paths', { ids: [file] }))[file]!.path!);
        })
        .map((loading) => loading.catch(String)),
    );
  } finally {
    site.close();
    fileHost.close();
  }
}

/** These stand for the other formats in `npm test`. */
const COMMONEST: RecordingName[] = ['index-last.mp4', 'vp9.webm', 'vorbis.ogg', 'song.mp3'];

for (const name of namesOf(PLAYED)) {
  const title = `each untidy ${name} that Chromium plays is stored, and plays without its identifiers`;
  test(title, { tag: COMMONEST.includes(name) ? [] : ['@long'] }, async ({ newNode, page }) => {
    test.skip(LACKS_FILE_TOOLS, NO_FILE_TOOLS);
    const whole = await recording(name);
    const played: { damage: string; file: Buffer; shown: string }[] = [];
    for (const [damage, apply] of Object.entries(DAMAGES)) {
      const file = apply(whole, name);
      const shown = file && (await play(page, file));
      if (file && shown) played.push({ damage, file, shown });
    }
    expect(played.map(({ damage }) => damage)).toContain('whole');
    expect(played.length).toBeGreaterThanOrEqual(5);

    const files = played.map(({ file }) => file);
    const stored = await loadFromSite(await newNode().serve(), files);
    const copies: Record<string, Uint8Array> = {};
    for (const [index, { damage, file, shown }] of played.entries()) {
      const kept = stored[index];
      expect.soft(typeof kept === 'object' ? kept.equals(file) : kept, `${damage}: is stored`).toBe(true);
      if (typeof kept !== 'object') continue;
      const copy = await stripMetadata(file);
      expect.soft(await play(page, copy), `${damage}: its copy plays alike`).toBe(shown);
      expect.soft(Buffer.from(copy).includes(SECRET), `${damage}: its copy has an identifier`).toBe(false);
      copies[damage] = forExifTool(copy);
    }
    const report = await runTool('exiftool', ['-a', '-U', '-ee3', ...Object.keys(copies)], copies);
    expect(report.toString()).not.toContain(SECRET);
  });
}

test('a film that was shot upright is still shown so without its identifiers', async ({ page }) => {
  const file = await sampleFile('rotated.mov');
  const shown = await play(page, file);
  expect(shown).toMatch(/^48 × 64, -?[1-9]/);
  expect(await play(page, await stripMetadata(file))).toBe(shown);
});
