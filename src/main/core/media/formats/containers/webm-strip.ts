import type { ContainerBytes } from './container';
import { isDynamicHdr } from './nal-units';
import {
  childElements,
  findChild,
  readBody,
  readNumber,
  readVarint,
  trimText,
  writeElement,
  writeHeader,
  writeVoid,
  type WebmElement,
} from './webm-element';
import { ID } from './webm-ids';
import { cleanSetup, type Track } from './webm-track';

export interface Recording {
  header: WebmElement;
  segment: WebmElement;
  /** The needed elements of the segment, with the children of each cluster after it. */
  elements: WebmElement[];
  tracks: Map<number | undefined, Track>;
}

/** Gives what playback needs of an element's body, or undefined if that is nothing. */
type Cleaner = (body: Buffer) => Buffer | undefined;
/** What an element may hold, by id. An element that is not listed is blanked. */
interface Contents {
  [id: number]: Cleaner | Contents | Choice | undefined;
}
/** For an element whose rule depends on what it holds. */
class Choice {
  readonly choose: (element: WebmElement) => Contents | undefined;

  constructor(choose: Choice['choose']) {
    this.choose = choose;
  }
}

const whole: Cleaner = (body) => body;
const number: Cleaner = (body) => (body.length <= 8 ? body : undefined);
const zeros: Cleaner = (body) => Buffer.alloc(body.length);

function numbers(...ids: number[]): Contents {
  return Object.fromEntries(ids.map((id) => [id, number]));
}

function numbersFrom(first: number, last: number): Contents {
  return numbers(...Array.from({ length: last - first + 1 }, (_, index) => first + index));
}

/** The versions of EBML and of the format, and the widest id and length. */
const IN_HEADER = { ...numbers(0x4286, 0x42f7, 0x42f2, 0x42f3, 0x4287, 0x4285), [ID.docType]: trimText };
/** The time scale and the duration. WebM requires the names of the muxer and the writer, but lets them be empty. */
const IN_INFO = { ...numbers(0x2ad7b1, 0x4489), [ID.muxingApp]: zeros, [ID.writingApp]: zeros };
const IN_VIDEO: Contents = {
  ...numbers(ID.pixelWidth, ID.pixelHeight, ID.alphaMode),
  // Interlacing, stereo, the crop, the displayed size and the layout of raw pixels.
  ...numbers(0x9a, 0x9d, 0x53b8, 0x54aa, 0x54bb, 0x54cc, 0x54dd, 0x54b0, 0x54ba, 0x54b2, 0x54b3, 0x2eb524),
  // Colour, with the mastering display.
  0x55b0: { ...numbersFrom(0x55b1, 0x55bd), 0x55d0: numbersFrom(0x55d1, 0x55da) },
  // The projection, which includes rotation.
  0x7670: { ...numbers(0x7671, 0x7673, 0x7674, 0x7675), 0x7672: (body) => body.subarray(0, 20) },
};
const IN_TRACK: Contents = {
  ...numbers(ID.trackNumber, ID.trackType),
  // Whether it is enabled, default, forced and laced; a frame's duration, the time scale, delays, and the last addition.
  ...numbers(0xb9, 0x88, 0x55aa, 0x9c, 0x23e383, 0x23314f, 0x56aa, 0x56bb, 0x55ee),
  [ID.codecId]: trimText,
  [ID.video]: IN_VIDEO,
  // The sample rates, channels and bit depth.
  [ID.audio]: numbers(0xb5, 0x78b5, 0x9f, 0x6264),
  // What the additions to blocks are, and Dolby Vision's setup.
  0x41e4: { ...numbers(0x41f0, 0x41e7), 0x41ed: (body) => (body.length === 24 ? body : undefined) },
  [ID.encodings]: {
    [ID.encoding]: {
      ...numbersFrom(0x5031, 0x5033),
      [ID.compression]: { [ID.compressionMethod]: number, [ID.compressionSettings]: whole },
    },
  },
};
const IN_ADDITION = { [ID.additionId]: number, [ID.additionData]: whole };
/** A block's duration, the blocks that it depends on, and how much of its sound to drop. */
const IN_BLOCK_GROUP = numbers(0x9b, 0xfb, 0x75a2);
/** A cue's track, cluster, place in the cluster, duration and block number. */
const IN_CUE_PLACE = numbers(ID.cueTrack, 0xf1, 0xf0, 0xb2, 0x5378);
const CUE_TIME = 0xb3;
const IN_SEEK = numbers(0x53ab, ID.seekPosition);
const ALPHA_ADDITION = 1;
const LACING = 0x06;

export function isBlock({ id }: WebmElement): boolean {
  return id === ID.simpleBlock || id === ID.blockGroup;
}

export function trackNumberOf(source: ContainerBytes, element: WebmElement): number | undefined {
  const block = element.id === ID.blockGroup ? findChild(source, element, ID.block) : element;
  return block && readVarint(source.bytes, block.bodyStart)?.value;
}

/** The index holds offsets, so nothing moves. The copy starts as zeros, and only what is needed is written into it. */
export function stripWebm(source: ContainerBytes, recording: Recording): Buffer {
  const { header, segment, elements } = recording;
  const output = Buffer.alloc(elements.at(-1)?.end ?? 0);
  const copy = (element: WebmElement, given: Contents[number]): void => {
    const rule = given instanceof Choice ? given.choose(element) : given;
    if (typeof rule === 'object') {
      const children = childElements(source, element);
      const end = children.at(-1)?.end ?? element.bodyStart;
      if (end < element.end) throw source.damaged('an element has an impossible length');
      writeHeader(output, element, end);
      for (const child of children) copy(child, rule[child.id]);
      return;
    }
    const body = rule?.(source.bytes.subarray(element.bodyStart, element.end));
    if (body && body.length <= element.end - element.bodyStart) writeElement(output, element, body);
    else writeVoid(output, element.start, element.end);
  };

  copy(header, IN_HEADER);
  writeVoid(output, header.end, segment.start);
  writeHeader(output, segment, segment.end === Infinity ? Infinity : output.length);
  const contents = segmentContents(source, recording);
  let at = segment.bodyStart;
  let cluster: WebmElement | undefined;
  for (const element of elements) {
    writeVoid(output, at, element.start);
    if (element.id === ID.cluster) cluster = element;
    else copy(element, element.id === ID.simpleBlock ? blockCleaner(source, recording) : contents[element.id]);
    at = element === cluster ? element.bodyStart : element.end;
    // A cluster's stated length may be wrong, or include blocks that are gone.
    const isInCluster = element === cluster || element.id === ID.timestamp || isBlock(element);
    if (cluster && isInCluster) writeHeader(output, cluster, cluster.end === Infinity ? Infinity : at);
  }
  return output;
}

function segmentContents(source: ContainerBytes, recording: Recording): Contents {
  const { segment, elements, tracks } = recording;
  const places = new Set<number | undefined>(elements.map(({ start }) => start - segment.bodyStart));
  const trackAt = new Map([...tracks.values()].map((track) => [track.element.start, track]));
  const isPlayed = (place: WebmElement): boolean =>
    place.id === ID.cuePlace && tracks.has(readNumber(source, place, ID.cueTrack));
  const inCuePoint = {
    [CUE_TIME]: number,
    [ID.cuePlace]: new Choice((place) => (isPlayed(place) ? IN_CUE_PLACE : undefined)),
  };
  return {
    [ID.timestamp]: number,
    [ID.info]: IN_INFO,
    [ID.seekHead]: {
      [ID.seek]: new Choice((seek) => (places.has(readNumber(source, seek, ID.seekPosition)) ? IN_SEEK : undefined)),
    },
    [ID.tracks]: {
      [ID.track]: new Choice(({ start }) => {
        const track = trackAt.get(start);
        return track && trackContents(source, track);
      }),
    },
    [ID.cues]: {
      [ID.cuePoint]: new Choice((point) => (childElements(source, point).some(isPlayed) ? inCuePoint : undefined)),
    },
    [ID.blockGroup]: new Choice((group) => groupContents(source, recording, group)),
  };
}

function trackContents(source: ContainerBytes, track: Track): Contents {
  return {
    ...IN_TRACK,
    // A random id is the same in every copy and cut of a recording.
    [ID.trackUid]: () => Buffer.of(track.number),
    [ID.codecPrivate]: (setup) => cleanSetup(source, track.coding, setup),
  };
}

function groupContents(source: ContainerBytes, recording: Recording, group: WebmElement): Contents {
  const hasAlpha = recording.tracks.get(trackNumberOf(source, group))?.hasAlpha === true;
  const isNeeded = (addition: WebmElement): boolean => {
    const data = addition.id === ID.addition && readBody(source, addition, ID.additionData);
    if (!data) return false;
    return (readNumber(source, addition, ID.additionId) ?? ALPHA_ADDITION) === ALPHA_ADDITION
      ? hasAlpha
      : isDynamicHdr(data);
  };
  const inAdditions = { [ID.addition]: new Choice((addition) => (isNeeded(addition) ? IN_ADDITION : undefined)) };
  return {
    ...IN_BLOCK_GROUP,
    [ID.block]: blockCleaner(source, recording),
    [ID.additions]: new Choice((list) => (childElements(source, list).some(isNeeded) ? inAdditions : undefined)),
  };
}

/** A block is its track's number, two bytes of time, one of flags, and its frame. */
function blockCleaner(source: ContainerBytes, { tracks }: Recording): Cleaner {
  return (block) => {
    const { value, width = 0 } = readVarint(block, 0) ?? {};
    const track = tracks.get(value);
    if (!track?.cleanFrame) return track && block;
    if (block.readUInt8(width + 2) & LACING) {
      throw source.unsupported('its frames are packed in a way that hides their metadata');
    }
    const copy = Buffer.from(block);
    track.cleanFrame(copy.subarray(width + 3));
    return copy;
  };
}
