import { hasText, type Container, type MediaFacts, type ContainerBytes } from './container';
import {
  blank,
  childElements,
  findChild,
  readElement,
  readNumber,
  readVarint,
  within,
  type SizedElement,
} from './webm-element';

const ID = {
  docType: 0x4282,
  segment: 0x18538067,
  seekHead: 0x114d9b74,
  seekTarget: 0x53ab,
  info: 0x1549a966,
  timeScale: 0x2ad7b1,
  duration: 0x4489,
  muxingApp: 0x4d80,
  writingApp: 0x5741,
  tracks: 0x1654ae6b,
  track: 0xae,
  trackNumber: 0xd7,
  trackType: 0x83,
  trackName: 0x536e,
  codecName: 0x258688,
  video: 0xe0,
  pixelWidth: 0xb0,
  pixelHeight: 0xba,
  cluster: 0x1f43b675,
  timestamp: 0xe7,
  simpleBlock: 0xa3,
  blockGroup: 0xa0,
  block: 0xa1,
  cues: 0x1c53bb6b,
  checksum: 0xbf,
  padding: 0xec,
} as const;
const TRACK_TYPE = { video: 1, audio: 2 } as const;
const SEEK_TARGETS = new Set<number | undefined>([ID.seekHead, ID.info, ID.tracks, ID.cluster, ID.cues]);
const UNNEEDED_IN_TRACK = new Set<number>([ID.trackName, ID.codecName, ID.checksum, ID.padding]);

export function readWebm(source: ContainerBytes): Container {
  const header = within(source, readElement(source, 0), source.bytes.length);
  const docType = findChild(source, header, ID.docType);
  if (!docType || !hasText(source.bytes, docType.bodyStart, 'webm')) {
    throw source.unsupported('it is really Matroska (MKV)');
  }
  const segment = readElement(source, header.end);
  if (segment.id !== ID.segment) throw source.damaged('its header is not followed by its content');
  const end = segment.end ?? source.bytes.length;
  const elements = readSegment(source, segment.bodyStart, end);
  const trackList = elements.find(({ id }) => id === ID.tracks);
  if (!trackList || !elements.some(isBlock)) throw source.truncated();
  const tracks = childElements(source, trackList).filter((track) => isPlayable(source, track));
  const facts = describe(source, tracks);
  const numbers = new Set(tracks.map((track) => readNumber(source, track, ID.trackNumber)));
  const isPlayed = (element: SizedElement): boolean => isBlock(element) && numbers.has(trackNumberOf(source, element));
  if (!elements.some(isPlayed)) throw source.damaged('its tracks are empty');

  return {
    facts,
    // The index holds offsets, so elements are blanked where they lie rather than cut out.
    strip: () => {
      const output = Buffer.from(source.bytes.subarray(0, end));
      for (const element of elements) {
        if (!isBlock(element)) stripElement(source, output, element);
        else if (!isPlayed(element)) blank(output, element);
      }
      return output;
    },
  };
}

/** Lists a segment's elements, with each cluster replaced by its children, so a cluster's length need not be known. */
function readSegment(source: ContainerBytes, start: number, end: number): SizedElement[] {
  const elements: SizedElement[] = [];
  for (let at = start; at < end;) {
    const element = readElement(source, at);
    if (element.id === ID.cluster) {
      if ((element.end ?? element.bodyStart) > end) throw source.damaged('an element has an impossible length');
      at = element.bodyStart;
      continue;
    }
    const sized = within(source, element, end);
    elements.push(sized);
    at = sized.end;
  }
  return elements;
}

function describe(source: ContainerBytes, tracks: SizedElement[]): MediaFacts {
  if (tracks.length === 0) throw source.damaged('it holds neither picture nor sound');
  const [video] = tracks.flatMap((track) => findChild(source, track, ID.video) ?? []);
  if (!video) return { kind: 'audio', mime: 'audio/webm', extension: 'webm' };
  const width = readNumber(source, video, ID.pixelWidth) ?? 0;
  const height = readNumber(source, video, ID.pixelHeight) ?? 0;
  return { kind: 'video', mime: 'video/webm', extension: 'webm', width, height };
}

function stripElement(source: ContainerBytes, output: Buffer, element: SizedElement): void {
  if (element.id === ID.timestamp || element.id === ID.cues) return;
  if (element.id === ID.seekHead) {
    for (const entry of childElements(source, element)) {
      const isFiller = entry.id === ID.checksum || entry.id === ID.padding;
      if (isFiller || !SEEK_TARGETS.has(readNumber(source, entry, ID.seekTarget))) blank(output, entry);
    }
  } else if (element.id === ID.info) {
    for (const field of childElements(source, element)) {
      // WebM requires the names of the muxer and the writer, but lets them be empty.
      if (field.id === ID.muxingApp || field.id === ID.writingApp) output.fill(0, field.bodyStart, field.end);
      else if (field.id !== ID.timeScale && field.id !== ID.duration) blank(output, field);
    }
  } else if (element.id === ID.tracks) {
    for (const track of childElements(source, element)) {
      const unneeded = isPlayable(source, track)
        ? childElements(source, track).filter(({ id }) => UNNEEDED_IN_TRACK.has(id))
        : [track];
      for (const part of unneeded) blank(output, part);
    }
  } else {
    blank(output, element);
  }
}

function isPlayable(source: ContainerBytes, track: SizedElement): boolean {
  const type = track.id === ID.track ? readNumber(source, track, ID.trackType) : undefined;
  return type === TRACK_TYPE.video || type === TRACK_TYPE.audio;
}

function isBlock({ id }: SizedElement): boolean {
  return id === ID.simpleBlock || id === ID.blockGroup;
}

function trackNumberOf(source: ContainerBytes, element: SizedElement): number | undefined {
  const block = element.id === ID.blockGroup ? findChild(source, element, ID.block) : element;
  return block && readVarint(source, block.bodyStart).value;
}
