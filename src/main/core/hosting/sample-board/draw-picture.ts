/** Renders one of our own drawings as a JPEG. Never give it SVG from anywhere else. */
export async function drawPicture(svg: string): Promise<Uint8Array> {
  const { default: sharp } = await import('sharp');
  return sharp(Buffer.from(svg)).jpeg({ quality: 90, chromaSubsampling: '4:4:4' }).toBuffer();
}
