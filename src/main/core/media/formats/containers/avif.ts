import { hasText, type Container, type ContainerBytes, type Size } from './container';
import { boxBody, childBoxes, findBox, topLevelBoxes, type Box } from './mp4-box';

const BRANDS = ['avif', 'avis'];
/** Real files list a few brands, so the search for ours ends here. */
const MAX_BRANDS_END = 256;
/** The version and flags with which many boxes begin. */
const VERSION_BYTES = 4;
/** Where a track's description of its frames has their size, and where its own boxes start. */
const ENTRY = { size: 24, fields: 78 } as const;

/** The first brand may be a general one such as `mif1`, with AVIF among those that follow. */
export function isAvif(bytes: Buffer): boolean {
  if (!hasText(bytes, 4, 'ftyp')) return false;
  const end = Math.min(bytes.readUInt32BE(), MAX_BRANDS_END);
  for (let at = 8; at + 4 <= end; at += 4) if (BRANDS.some((brand) => hasText(bytes, at, brand))) return true;
  return false;
}

export function readAvif(source: ContainerBytes): Container {
  const boxes = topLevelBoxes(source);
  const [items, movie, data] = ['meta', 'moov', 'mdat'].map((wanted) => boxes.find(({ type }) => type === wanted));
  const size = (items && stillSize(source, items)) ?? (movie && animationSize(source, movie));
  if (!size) throw data ? source.damaged('it holds no picture') : source.truncated();
  return {
    facts: { kind: 'image', mime: 'image/avif', extension: 'avif', ...size },
    endsEarly: data?.isCut ?? true,
  };
}

/** A file may hold several items, such as tiles, transparency and a preview. The primary one is shown. */
function stillSize(source: ContainerBytes, items: Box): Size | undefined {
  const fields = { ...items, bodyStart: items.bodyStart + VERSION_BYTES };
  const primary = findBox(source, fields, 'pitm');
  const properties = findBox(source, fields, 'iprp', 'ipco');
  const links = findBox(source, fields, 'iprp', 'ipma');
  if (!primary || !properties || !links) return undefined;
  const named = boxBody(source, primary);
  const all = childBoxes(source, properties);
  const own = linkedProperties(boxBody(source, links), named.readUIntBE(VERSION_BYTES, named[0] === 0 ? 2 : 4)).flatMap(
    (number) => all[number - 1] ?? [],
  );
  const extent = own.find(({ type }) => type === 'ispe');
  if (!extent) return undefined;
  const stated = boxBody(source, extent);
  return transformed(source, { width: stated.readUInt32BE(4), height: stated.readUInt32BE(8) }, own);
}

/** The numbers of an item's properties, which count from 1. */
function linkedProperties(links: Buffer, item: number): number[] {
  const idBytes = links[0] === 0 ? 2 : 4;
  const linkBytes = links.readUInt8(3) & 1 ? 2 : 1;
  const withoutFlag = linkBytes === 2 ? 0x7fff : 0x7f;
  for (let at = VERSION_BYTES + 4; at < links.length;) {
    const start = at + idBytes + 1;
    const length = links.readUInt8(start - 1);
    if (links.readUIntBE(at, idBytes) === item) {
      return Array.from({ length }, (_, index) => links.readUIntBE(start + index * linkBytes, linkBytes) & withoutFlag);
    }
    at = start + length * linkBytes;
  }
  return [];
}

function animationSize(source: ContainerBytes, movie: Box): Size | undefined {
  for (const track of childBoxes(source, movie).filter(({ type }) => type === 'trak')) {
    const descriptions = findBox(source, track, 'mdia', 'minf', 'stbl', 'stsd');
    const [entry] = descriptions ? childBoxes(source, descriptions, VERSION_BYTES + 4) : [];
    if (entry?.type !== 'av01') continue;
    const body = boxBody(source, entry);
    const size = { width: body.readUInt16BE(ENTRY.size), height: body.readUInt16BE(ENTRY.size + 2) };
    return transformed(source, size, childBoxes(source, entry, ENTRY.fields));
  }
  return undefined;
}

/** The size after cropping and turning. */
function transformed(source: ContainerBytes, coded: Size, properties: Box[]): Size {
  const [crop, turn] = ['clap', 'irot'].map((wanted) => {
    const box = properties.find(({ type }) => type === wanted);
    return box && boxBody(source, box);
  });
  const { width, height } = (crop && cropped(crop, coded)) ?? coded;
  return turn && turn.readUInt8() & 1 ? { width: height, height: width } : { width, height };
}

/** A crop states its sides and how far off centre it is, as fractions. Chromium heeds only one at the top left. */
function cropped(crop: Buffer, coded: Size): Size | undefined {
  const fraction = (index: number): number => crop.readInt32BE(8 * index) / crop.readUInt32BE(8 * index + 4);
  const fits = (side: number, whole: number, offCentre: number): boolean =>
    Number.isInteger(side) && side > 0 && side <= whole && 2 * offCentre === side - whole;
  const size = { width: fraction(0), height: fraction(1) };
  return fits(size.width, coded.width, fraction(2)) && fits(size.height, coded.height, fraction(3)) ? size : undefined;
}
