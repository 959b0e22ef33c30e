// Every system's icons, drawn from the one SVG. Both container formats hold plain PNGs.
import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import sharp from 'sharp';

const SVG_SIDE = 512;
const SVG_DPI = 72;
const LINUX_SIDES = [16, 32, 48, 64, 128, 256, 512];
const ICO_SIDES = [16, 24, 32, 48, 64, 256];
const ICNS_SIDES = { ic11: 32, ic12: 64, ic07: 128, ic08: 256, ic13: 256, ic09: 512, ic14: 512, ic10: 1024 };

function draw(svg: string, side: number): Promise<Buffer> {
  return sharp(svg, { density: (SVG_DPI * side) / SVG_SIDE })
    .resize(side, side)
    .png()
    .toBuffer();
}

async function ico(svg: string): Promise<Buffer> {
  const images = await Promise.all(ICO_SIDES.map(async (side) => ({ side, png: await draw(svg, side) })));
  const header = Buffer.from([0, 0, 1, 0, images.length, 0]);
  let offset = header.length + 16 * images.length;
  const entries = images.map(({ side, png }) => {
    const entry = Buffer.alloc(16);
    // Width and height, where 0 means 256; no palette; one plane of 32 bits.
    entry.set([side % 256, side % 256, 0, 0, 1, 0, 32, 0]);
    entry.writeUInt32LE(png.length, 8);
    entry.writeUInt32LE(offset, 12);
    offset += png.length;
    return entry;
  });
  return Buffer.concat([header, ...entries, ...images.map(({ png }) => png)]);
}

function icnsBlock(type: string, content: Buffer): Buffer {
  const header = Buffer.alloc(8);
  header.write(type, 'ascii');
  header.writeUInt32BE(header.length + content.length, 4);
  return Buffer.concat([header, content]);
}

async function icns(svg: string): Promise<Buffer> {
  const blocks = Object.entries(ICNS_SIDES).map(async ([type, side]) => icnsBlock(type, await draw(svg, side)));
  return icnsBlock('icns', Buffer.concat(await Promise.all(blocks)));
}

export async function writeIcons(svg: string, folder: string): Promise<void> {
  await mkdir(path.join(folder, 'png'), { recursive: true });
  for (const side of LINUX_SIDES) await writeFile(path.join(folder, `png/${side}x${side}.png`), await draw(svg, side));
  await writeFile(path.join(folder, 'icon.ico'), await ico(svg));
  await writeFile(path.join(folder, 'icon.icns'), await icns(svg));
}
