import { hasText, type Container, type ContainerBytes } from './container';
import { cleanProfile } from './icc';
import { codedPicture, readFrame } from './jpeg-scans';
import { encodeSegment, MARKER, readSegments, type Segment } from './jpeg-segments';
import { displayedSize, EXIF_PREFIX, orientationExif, readOrientation, UPRIGHT } from './orientation';

/** Baseline, extended and progressive: the codings that browsers decode. */
const FRAMES = new Set([0xc0, 0xc1, 0xc2]);
const CODING = new Set<number>([MARKER.huffman, MARKER.quantisation, MARKER.interval, MARKER.scan]);
const PROFILE_PREFIX = 'ICC_PROFILE\0';
/** A piece of a profile follows the prefix, its own number, and the number of pieces. */
const PIECE_START = PROFILE_PREFIX.length + 2;
const PIECE_BYTES = 0xffff - 2 - PIECE_START;
/** Version 1.1, square pixels, and no thumbnail, which might show the uncropped picture. */
const PLAIN_JFIF = Buffer.from('JFIF\0\x01\x01\0\0\x01\0\x01\0\0', 'latin1');
/** Version 100 and no flags. One more byte says how the colours are coded. */
const PLAIN_ADOBE = Buffer.from('Adobe\0\x64\0\0\0\0', 'latin1');

export function readJpeg(source: ContainerBytes): Container {
  const { segments, endsEarly } = readSegments(source);
  const pixelsAt = segments.findIndex(({ marker }) => marker === MARKER.scan);
  if (pixelsAt < 0) throw endsEarly ? source.truncated() : source.damaged('it holds no picture');
  // Decoders pay no heed to an orientation or a profile that comes after the first pixels.
  const head = segments.slice(0, pixelsAt);
  const frameSegment = head.find(({ marker }) => FRAMES.has(marker));
  if (!frameSegment) throw source.unsupported('browsers cannot show its coding');
  const frame = readFrame(source, frameSegment);
  const [exif] = bodies(head, MARKER.exif, EXIF_PREFIX);
  const orientation = exif ? readOrientation(exif) : UPRIGHT;
  const around = (picture: Buffer[]): Buffer =>
    Buffer.concat([
      Buffer.of(0xff, MARKER.start),
      ...displaySegments(head, orientation),
      ...picture,
      Buffer.of(0xff, MARKER.end),
    ]);

  return {
    facts: { kind: 'image', mime: 'image/jpeg', extension: 'jpg', ...displayedSize(frame, orientation) },
    endsEarly,
    strip: () => around(codedPicture(source, frame, segments)),
    decodable: () =>
      around(
        segments.flatMap((segment) =>
          segment === frameSegment || CODING.has(segment.marker) ? asStated(segment) : [],
        ),
      ),
  };
}

function asStated({ marker, body, following }: Segment): Buffer[] {
  return [encodeSegment(marker, body), ...(marker === MARKER.scan ? [following] : [])];
}

function bodies(segments: Segment[], wanted: number, prefix: string): Buffer[] {
  return segments.filter(({ marker, body }) => marker === wanted && hasText(body, 0, prefix)).map(({ body }) => body);
}

/** The segments that say how to show the pixels, each written anew. JFIF's presence says how colours are coded. */
function displaySegments(head: Segment[], orientation: number): Buffer[] {
  const coding = bodies(head, MARKER.adobe, 'Adobe').at(-1)?.[PLAIN_ADOBE.length];
  const turned = orientation !== UPRIGHT;
  return [
    ...(bodies(head, MARKER.jfif, 'JFIF\0').length > 0 ? [encodeSegment(MARKER.jfif, PLAIN_JFIF)] : []),
    ...(turned ? [encodeSegment(MARKER.exif, Buffer.from(EXIF_PREFIX), orientationExif(orientation))] : []),
    ...profileSegments(bodies(head, MARKER.profile, PROFILE_PREFIX)),
    ...(coding === undefined ? [] : [encodeSegment(MARKER.adobe, PLAIN_ADOBE, Buffer.of(coding))]),
  ];
}

function profileSegments(pieces: Buffer[]): Buffer[] {
  const numberOf = (piece: Buffer): number => piece[PIECE_START - 2] ?? 0;
  const ordered = pieces.toSorted((one, other) => numberOf(one) - numberOf(other));
  const isWhole = ordered.every(
    (piece, index) => numberOf(piece) === index + 1 && piece[PIECE_START - 1] === pieces.length,
  );
  const profile = isWhole && cleanProfile(Buffer.concat(ordered.map((piece) => piece.subarray(PIECE_START))));
  if (!profile) return [];
  const count = Math.ceil(profile.length / PIECE_BYTES);
  return Array.from({ length: count }, (_, index) => {
    const piece = profile.subarray(index * PIECE_BYTES, (index + 1) * PIECE_BYTES);
    return encodeSegment(MARKER.profile, Buffer.from(PROFILE_PREFIX), Buffer.of(index + 1, count), piece);
  });
}
