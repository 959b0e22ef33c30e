import { nativeImage, type NativeImage } from 'electron';

/** As blue, green, red and alpha, the order of Electron's bitmaps. */
const COLOURS = { replies: [0x22, 0x22, 0xdd, 0xff], unread: [0xe8, 0x73, 0x1a, 0xff] };

/** Draws a dot of this diameter in the bottom right corner of a square picture, or by itself. */
export function dot(kind: keyof typeof COLOURS, diameter: number, over?: NativeImage): NativeImage {
  const side = over?.getSize().width ?? diameter;
  const pixels = over?.toBitmap() ?? Buffer.alloc(side * side * 4);
  const radius = (diameter - 1) / 2;
  const middle = side - 1 - radius;
  for (let at = 0; at < side * side; at++) {
    if (Math.hypot((at % side) - middle, Math.floor(at / side) - middle) < radius) pixels.set(COLOURS[kind], at * 4);
  }
  return nativeImage.createFromBitmap(pixels, { width: side, height: side });
}
