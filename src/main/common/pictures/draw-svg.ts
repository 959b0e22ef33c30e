// Renders Fiveleaf's own drawings. Never pass SVG from anywhere else: the renderer is not hardened against it.
// sharp is loaded on first use, because its native library would slow every start.

export async function svgToJpeg(svg: string): Promise<Uint8Array> {
  const { default: sharp } = await import('sharp');
  return sharp(Buffer.from(svg)).jpeg({ quality: 90, chromaSubsampling: '4:4:4' }).toBuffer();
}

/** Renders a small PNG of 16 colours. */
export async function svgToPalettePng(svg: string): Promise<Uint8Array> {
  const { default: sharp } = await import('sharp');
  return sharp(Buffer.from(svg)).png({ palette: true, colours: 16, dither: 0 }).toBuffer();
}
