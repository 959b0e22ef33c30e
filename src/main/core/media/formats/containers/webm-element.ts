import type { ContainerBytes } from './container';

export interface WebmElement {
  id: number;
  start: number;
  /** Where its length is written. */
  sizeStart: number;
  bodyStart: number;
  /** Infinite where a live recording did not know the length in advance. */
  end: number;
}

const VOID = 0xec;

/** Reads one of EBML's integers, whose leading zeros give its width. A value of all ones means "unknown". */
export function readVarint(bytes: Buffer, at: number): { value: number; width: number } | undefined {
  const first = bytes[at];
  if (!first) return undefined;
  const width = Math.clz32(first) - 23;
  if (at + width > bytes.length) return undefined;
  let value = first & (0xff >> width);
  let isUnknown = value === 0xff >> width;
  for (const byte of bytes.subarray(at + 1, at + width)) {
    value = value * 256 + byte;
    isUnknown &&= byte === 0xff;
  }
  return { value: isUnknown ? Infinity : value, width };
}

/** Writes "unknown" for a value that is too large for the width. */
export function writeVarint(output: Buffer, at: number, width: number, value: number): void {
  let rest = value;
  for (let index = width - 1; index >= 0; index--, rest = Math.floor(rest / 256)) output[at + index] = rest % 256;
  if (value >= 2 ** (7 * width) - 1) output.fill(0xff, at, at + width);
  output[at] = (output.readUInt8(at) & (0xff >> width)) | (0x100 >> width);
}

/** Undefined if no element starts here. The element may end after the file does. */
export function readElement(source: ContainerBytes, start: number): WebmElement | undefined {
  source.countPart();
  const name = readVarint(source.bytes, start);
  const size = name && name.width <= 4 ? readVarint(source.bytes, start + name.width) : undefined;
  if (!name || !size) return undefined;
  const sizeStart = start + name.width;
  const bodyStart = sizeStart + size.width;
  return { id: source.bytes.readUIntBE(start, name.width), start, sizeStart, bodyStart, end: bodyStart + size.value };
}

/** Stops at anything that is no element within the parent. */
export function childElements(source: ContainerBytes, parent: WebmElement): WebmElement[] {
  const children: WebmElement[] = [];
  for (let at = parent.bodyStart; at < parent.end;) {
    const child = readElement(source, at);
    if (!child || child.end > parent.end) break;
    children.push(child);
    at = child.end;
  }
  return children;
}

export function findChild(source: ContainerBytes, parent: WebmElement, ...path: number[]): WebmElement | undefined {
  let element: WebmElement | undefined = parent;
  for (const wanted of path) element &&= childElements(source, element).find(({ id }) => id === wanted);
  return element;
}

export function readBody(source: ContainerBytes, parent: WebmElement, ...path: number[]): Buffer | undefined {
  const element = findChild(source, parent, ...path);
  return element && source.bytes.subarray(element.bodyStart, element.end);
}

export function readNumber(source: ContainerBytes, parent: WebmElement, ...path: number[]): number | undefined {
  return readBody(source, parent, ...path)?.reduce((value, byte) => value * 256 + byte, 0);
}

/** A text may be padded with zeros, and anything may follow the first. */
export function trimText(body: Buffer): Buffer {
  return body.includes(0) ? body.subarray(0, body.indexOf(0)) : body;
}

/** Writes the header of an element that ends at `end`, where it was in the original. */
export function writeHeader(output: Buffer, { id, start, sizeStart, bodyStart }: WebmElement, end: number): void {
  output.writeUIntBE(id, start, sizeStart - start);
  writeVarint(output, sizeStart, bodyStart - sizeStart, end - bodyStart);
}

/** Writes an element with a body no longer than it had, and pads the rest of its place. */
export function writeElement(output: Buffer, element: WebmElement, body: Buffer): void {
  let { bodyStart } = element;
  // Padding takes two bytes at least, so a single spare byte goes into or comes out of the length's width.
  if (element.end - bodyStart - body.length === 1) bodyStart += bodyStart - element.sizeStart < 8 ? 1 : -1;
  const end = bodyStart + body.copy(output, bodyStart);
  writeHeader(output, { ...element, bodyStart }, end);
  writeVoid(output, end, element.end);
}

/** Makes a stretch of zeros an element that readers skip. */
export function writeVoid(output: Buffer, start: number, end: number): void {
  if (end - start < 2) return;
  const width = end - start < 9 ? 1 : 8;
  output[start] = VOID;
  writeVarint(output, start + 1, width, end - start - 1 - width);
}
