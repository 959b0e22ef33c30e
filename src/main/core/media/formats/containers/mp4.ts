import { judgeCodings, refuseUnknownPicture } from './codings';
import { hasText, type Container, type MediaFacts, type ContainerBytes } from './container';
import { topLevelBoxes, type Box } from './mp4-box';
import { stripMp4 } from './mp4-strip';
import { readTracks, trackSize, type Track } from './mp4-track';

/** HEIC, AVIF and Canon's raw photos are made of the same boxes, and may have tracks too. */
const PICTURE_BRAND = /^(mif\d|msf1|hei[cxms]|hev[cxms]|avi[fs]|crx )$/;
/** QuickTime is older than the `ftyp` box. */
const FIRST_WITHOUT_BRANDS = ['moov', 'mdat', 'wide', 'free', 'skip', 'pnot'];
const MOST_BRAND_BYTES = 256;

export function isMp4(bytes: Buffer): boolean {
  if (!hasText(bytes, 4, 'ftyp')) {
    return FIRST_WITHOUT_BRANDS.some((type) => hasText(bytes, 4, type)) && bytes.readUInt32BE() <= bytes.length;
  }
  return !brandsOf(bytes).some((brand) => PICTURE_BRAND.test(brand));
}

function brandsOf(bytes: Buffer): string[] {
  const list = bytes.toString('latin1', 8, Math.min(bytes.readUInt32BE(), MOST_BRAND_BYTES));
  // The second entry is a version.
  return (list.match(/.{4}/gs) ?? []).toSpliced(1, 1);
}

/** Reads MP4, M4A, 3GP and QuickTime, which are one container. */
export function readMp4(source: ContainerBytes): Container {
  const boxes = topLevelBoxes(source);
  const ofType = (wanted: string): Box[] => boxes.filter(({ type }) => type === wanted);
  const [index] = ofType('moov');
  const sampleBoxes = ofType('mdat');
  const lastSamples = sampleBoxes.at(-1);
  if (!index || !lastSamples) throw source.truncated();
  const brands = boxes[0]?.type === 'ftyp' ? boxes[0] : undefined;
  const isQuickTime = !brands || hasText(source.bytes, brands.bodyStart, 'qt  ');
  const tracks = readTracks(source, index, isQuickTime);
  if (tracks.length === 0 && index.isCut) throw source.truncated();
  const allFragments = ofType('moof');
  const fragments = allFragments.filter(({ start }) => start < lastSamples.start);
  return {
    facts: describe(source, tracks, isQuickTime),
    endsEarly: index.isCut || lastSamples.isCut || fragments.length < allFragments.length || isCutInTail(boxes),
    strip: () => {
      refuseUnknownPicture(source, tracks);
      return stripMp4(source, { brands, index, tracks, fragments, sampleBoxes });
    },
  };
}

/** Appended data also reads as a box that overruns the file, but not as one of these. */
function isCutInTail(boxes: Box[]): boolean {
  return boxes.some(({ type, isCut }) => isCut && ['mfra', 'sidx', 'udta', 'meta', 'uuid', 'free'].includes(type));
}

function describe(source: ContainerBytes, tracks: Track[], isQuickTime: boolean): MediaFacts {
  const rarity = judgeCodings(source, tracks);
  const video = tracks.find(({ kind }) => kind === 'video');
  if (!video) return { kind: 'audio', mime: 'audio/mp4', extension: 'm4a', ...rarity };
  const type = isQuickTime ? { mime: 'video/quicktime', extension: 'mov' } : { mime: 'video/mp4', extension: 'mp4' };
  return { kind: 'video', ...type, ...trackSize(source, video), ...rarity };
}
