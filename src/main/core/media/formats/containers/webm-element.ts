import type { ContainerBytes } from './container';

export interface WebmElement {
  id: number;
  start: number;
  bodyStart: number;
  /** The end is absent where a live recording did not know the length in advance. */
  end: number | undefined;
}

export interface SizedElement extends WebmElement {
  end: number;
}

const VOID = 0xec;

/** Reads one of EBML's integers, whose leading zeros give its width. A value of all ones means "unknown". */
export function readVarint(source: ContainerBytes, at: number): { value: number | undefined; width: number } {
  const first = source.slice(at, 1).readUInt8();
  if (first === 0) throw source.damaged('an element has an impossible length');
  const width = Math.clz32(first) - 23;
  let value = first & (0xff >> width);
  let isUnknown = value === 0xff >> width;
  for (const byte of source.slice(at + 1, width - 1)) {
    value = value * 256 + byte;
    isUnknown &&= byte === 0xff;
  }
  return { value: isUnknown ? undefined : value, width };
}

export function readElement(source: ContainerBytes, start: number): WebmElement {
  source.countPart();
  const idWidth = readVarint(source, start).width;
  if (idWidth > 4) throw source.damaged('an element has an impossible name');
  const size = readVarint(source, start + idWidth);
  const bodyStart = start + idWidth + size.width;
  const end = size.value === undefined ? undefined : bodyStart + size.value;
  if (end !== undefined && end > source.bytes.length) throw source.truncated();
  return { id: source.bytes.readUIntBE(start, idWidth), start, bodyStart, end };
}

export function within(source: ContainerBytes, element: WebmElement, limit: number): SizedElement {
  const { end } = element;
  if (end === undefined || end > limit) throw source.damaged('an element has an impossible length');
  return { ...element, end };
}

export function childElements(source: ContainerBytes, parent: SizedElement): SizedElement[] {
  const children: SizedElement[] = [];
  for (let at = parent.bodyStart; at < parent.end;) {
    const child = within(source, readElement(source, at), parent.end);
    children.push(child);
    at = child.end;
  }
  return children;
}

export function findChild(source: ContainerBytes, parent: SizedElement, id: number): SizedElement | undefined {
  return childElements(source, parent).find((child) => child.id === id);
}

export function readNumber(source: ContainerBytes, parent: SizedElement, id: number): number | undefined {
  const child = findChild(source, parent, id);
  return child && source.bytes.subarray(child.bodyStart, child.end).reduce((value, byte) => value * 256 + byte, 0);
}

/** Overwrites an element with padding of the same length. */
export function blank(output: Buffer, { start, end }: SizedElement): void {
  output.fill(0, start, end);
  output[start] = VOID;
  const length = end - start;
  if (length < 9) output[start + 1] = 0x80 | (length - 2);
  else output.writeBigUInt64BE((1n << 56n) | BigInt(length - 9), start + 1);
}
