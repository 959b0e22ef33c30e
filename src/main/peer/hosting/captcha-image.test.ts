import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { CAPTCHA_ALPHABET } from './captcha-glyphs';
import { drawCaptcha, makeCaptcha } from './captcha-image';

describe('makeCaptcha', () => {
  it('makes a small PNG, and an answer of five characters that have no look-alikes', async () => {
    const { answer, png } = await makeCaptcha();
    expect(answer).toMatch(new RegExp(`^[${CAPTCHA_ALPHABET}]{5}$`));
    expect(CAPTCHA_ALPHABET).not.toMatch(/[0O1IL2Z5S6G8BUV]/);
    expect(await sharp(png).metadata()).toMatchObject({ format: 'png', width: 260, height: 90 });
    expect(png.length).toBeLessThan(8000);
  });

  it('varies its answer', async () => {
    const puzzles = await Promise.all([makeCaptcha(), makeCaptcha(), makeCaptcha()]);
    expect(new Set(puzzles.map(({ answer }) => answer)).size).toBeGreaterThan(1);
  });
});

describe('drawCaptcha', () => {
  it('never draws the same picture twice', async () => {
    expect(await drawCaptcha('ACE34')).not.toEqual(await drawCaptcha('ACE34'));
  });

  it.each(CAPTCHA_ALPHABET.split(''))('draws %s in strokes bold enough to outlast a blur', async (character) => {
    const pixels = await sharp(await drawCaptcha(character.repeat(5)))
      .greyscale()
      .blur(1.5)
      .raw()
      .toBuffer();
    expect(pixels.filter((value) => value < 110).length).toBeGreaterThan(400);
  });

  it.each(['', 'ACE347', 'HELLO'])('refuses "%s"', async (text) => {
    await expect(drawCaptcha(text)).rejects.toMatchObject({ code: 'bad-input' });
  });
});
