import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { SAMPLE_BOARD } from './content';

const { threads } = SAMPLE_BOARD;
const pictures = threads.flatMap((thread) => [thread, ...thread.replies]).flatMap(({ picture }) => picture ?? []);

describe('the sample board', () => {
  it('pins the welcome and nothing else', () => {
    expect(threads.filter(({ pinned }) => pinned)).toEqual([threads[0]]);
  });

  it('quotes only posts that come earlier in the thread', () => {
    const quotesAhead = threads.flatMap((thread) =>
      [thread, ...thread.replies].filter(({ text }, position) =>
        [...text.matchAll(/>>\{(\d+)\}/g)].some(([, quoted]) => Number(quoted) >= position),
      ),
    );
    expect(quotesAhead).toEqual([]);
  });

  it.each(pictures)('renders $name without fonts, and with no gaps that JPEG would blacken', async ({ name, svg }) => {
    expect(name).toMatch(/\.jpg$/);
    expect(svg).not.toMatch(/<text|font/);
    const alpha = await sharp(Buffer.from(svg)).extractChannel('alpha').raw().toBuffer();
    expect(alpha.every((value) => value === 255)).toBe(true);
  });
});
