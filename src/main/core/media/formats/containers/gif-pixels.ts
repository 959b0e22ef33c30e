const MAX_CODE_BITS = 12;
const MAX_CODES = 2 ** MAX_CODE_BITS;
/** How many pixels each code stands for. One table serves every frame, since a file may have very many. */
const lengths = new Uint16Array(MAX_CODES);

/**
 * A frame's LZW codes up to its last pixel, and then the end code. Only the number of pixels is worked out.
 * The codes stop earlier where they run out or make no sense, as a decoder would.
 */
export function usedCodes(data: Buffer, colourBits: number, pixels: number): Buffer {
  const clear = 2 ** colourBits;
  const end = clear + 1;
  let width = colourBits + 1;
  let next = end + 1;
  let previous = 0;
  let bit = 0;
  for (let left = pixels; left > 0 && bit + width <= data.length * 8;) {
    const at = bit >>> 3;
    const bits = (data[at] ?? 0) | ((data[at + 1] ?? 0) << 8) | ((data[at + 2] ?? 0) << 16);
    const code = (bits >>> (bit & 7)) & ((1 << width) - 1);
    if (code === end || code > next || (code === next && previous === 0)) break;
    bit += width;
    if (code === clear) {
      width = colourBits + 1;
      next = end + 1;
      previous = 0;
      continue;
    }
    if (previous > 0 && next < MAX_CODES) lengths[next++] = previous + 1;
    if (next >= 1 << width && width < MAX_CODE_BITS) width++;
    previous = code < clear ? 1 : (lengths[code] ?? 0);
    left -= previous;
  }
  const at = bit >>> 3;
  const tail = Buffer.alloc(3);
  tail.writeUIntLE(((data[at] ?? 0) & ((1 << (bit & 7)) - 1)) | (end << (bit & 7)), 0, 3);
  return Buffer.concat([data.subarray(0, at), tail], Math.ceil((bit + width) / 8));
}
