import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import sharp from 'sharp';
import { expect, onTestFinished, test } from 'vitest';
import { fromRoot } from '../project.ts';
import { writeIcons } from './icons.ts';

const sideOf = async (png: Buffer) => (await sharp(png).raw().toBuffer({ resolveWithObject: true })).info.width;

test('each entry of each icon file leads to a whole picture of its size', async () => {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  await writeIcons(fromRoot('resources/icon.svg'), folder);
  const read = (name: string) => readFileSync(path.join(folder, name));

  expect(await sideOf(read('png/48x48.png'))).toBe(48);

  const ico = read('icon.ico');
  expect(ico.readUInt16LE(4)).toBe(6);
  for (let at = 6; at < 6 + 6 * 16; at += 16) {
    const start = ico.readUInt32LE(at + 12);
    expect(await sideOf(ico.subarray(start, start + ico.readUInt32LE(at + 8)))).toBe(ico[at] || 256);
  }

  const icns = read('icon.icns');
  expect(icns.readUInt32BE(4)).toBe(icns.length);
  const sides: Record<string, number> = {};
  for (let at = 8; at < icns.length; at += icns.readUInt32BE(at + 4))
    sides[icns.toString('ascii', at, at + 4)] = await sideOf(icns.subarray(at + 8, at + icns.readUInt32BE(at + 4)));
  expect(sides).toMatchObject({ ic11: 32, ic07: 128, ic10: 1024 });
});
