import type { Page } from '@playwright/test';

export interface Displayed {
  width: number;
  height: number;
  /** The first frame, as RGBA in sRGB. */
  pixels: Buffer;
}

/** What the browser makes of a picture. Undefined unless it loads with a size and paints something. */
export async function displayed(page: Page, file: Uint8Array): Promise<Displayed | undefined> {
  const painted = await page.evaluate(async (base64) => {
    const image = new Image();
    await new Promise((settle) => {
      image.addEventListener('load', settle);
      image.addEventListener('error', settle);
      // Browsers tell a picture's format from its bytes, whichever is stated.
      image.src = `data:image/png;base64,${base64}`;
    });
    const { naturalWidth: width, naturalHeight: height } = image;
    if (width === 0 || height === 0) return undefined;
    const canvas = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
    try {
      canvas.drawImage(image, 0, 0);
    } catch {
      return undefined;
    }
    const { data } = canvas.getImageData(0, 0, width, height);
    if (data.every((value) => value === 0)) return undefined;
    let text = '';
    for (let at = 0; at < data.length; at += 8192) text += String.fromCharCode(...data.subarray(at, at + 8192));
    return { width, height, pixels: btoa(text) };
  }, Buffer.from(file).toString('base64'));
  return painted && { ...painted, pixels: Buffer.from(painted.pixels, 'base64') };
}
