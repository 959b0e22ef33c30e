import { judgeCodings, playedTracks, refuseUnknownPicture } from './codings';
import { hasText, type Container, type MediaFacts, type ContainerBytes } from './container';
import { findChild, readElement, readNumber, type WebmElement } from './webm-element';
import { ID } from './webm-ids';
import { isBlock, stripWebm, trackNumberOf } from './webm-strip';
import { readTracks, type Track } from './webm-track';

const CLUSTER_START = Buffer.of(0x1f, 0x43, 0xb6, 0x75);
const NEEDED = new Set<number>([ID.seekHead, ID.info, ID.cues, ID.cluster]);
/** What a file may be cut in. Anything else that overruns the file is appended data. */
const KNOWN = new Set([...NEEDED, ID.tracks, ID.timestamp, ID.simpleBlock, ID.blockGroup, ID.tags, ID.attachments]);

/** Reads WebM, and Matroska of which it is a part. */
export function readWebm(source: ContainerBytes): Container {
  const header = readElement(source, 0);
  if (!header || header.end > source.bytes.length) throw source.truncated();
  let segment = readElement(source, header.end);
  while (segment?.id === ID.padding) segment = readElement(source, segment.end);
  if (segment?.id !== ID.segment) throw source.damaged('its header is not followed by its content');
  const { found, isCut, isJoined } = readSegment(source, segment);
  const list = found.find(({ id }) => id === ID.tracks);
  if (!list || !found.some(isBlock)) throw source.truncated();
  const frames = Map.groupBy(found.filter(isBlock), (block) => trackNumberOf(source, block));
  const played = playedTracks(readTracks(source, list), ({ number }) => frames.get(number)?.length === 1);
  const tracks = new Map<number | undefined, Track>(played.map((track) => [track.number, track]));
  const docType = findChild(source, header, ID.docType);
  const facts = describe(source, [...tracks.values()], !!docType && hasText(source.bytes, docType.bodyStart, 'webm'));

  let inCluster = false;
  const needed = found.filter((element) => {
    if (element.id === ID.timestamp) return inCluster;
    if (isBlock(element)) return inCluster && tracks.has(trackNumberOf(source, element));
    const isNeeded = element === list || NEEDED.has(element.id);
    if (isNeeded) inCluster = element.id === ID.cluster;
    return isNeeded;
  });
  if (!needed.some(isBlock)) throw source.damaged('its tracks are empty');
  const last = needed.findLastIndex(({ id }) => id !== ID.cluster && id !== ID.timestamp);
  const recording = { header, segment, elements: needed.slice(0, last + 1), tracks };
  return {
    facts,
    endsEarly: isCut || (segment.end > source.bytes.length && segment.end !== Infinity),
    strip: () => {
      if (isJoined) throw source.unsupported('it is several recordings, one after another');
      refuseUnknownPicture(source, played);
      return stripWebm(source, recording);
    },
  };
}

/**
 * Lists a segment's elements, with each cluster followed by its children, so a cluster's length need not be known.
 * As in a player, damage is skipped up to the next cluster. The segment's length is believed where an element ends.
 */
function readSegment(
  source: ContainerBytes,
  segment: WebmElement,
): { found: WebmElement[]; isCut: boolean; isJoined: boolean } {
  const { bytes } = source;
  const found: WebmElement[] = [];
  let isCut = false;
  for (let at = segment.bodyStart; at >= 0 && at < bytes.length && (at !== segment.end || found.length === 0);) {
    const element = readElement(source, at);
    if (element?.id === ID.header) return { found, isCut, isJoined: true };
    const isCluster = element?.id === ID.cluster;
    if (element && (isCluster || element.end <= bytes.length)) {
      found.push(element);
      if (isCluster) isCut = element.end > bytes.length && element.end !== Infinity;
      at = isCluster ? element.bodyStart : element.end;
    } else {
      isCut ||= element !== undefined && KNOWN.has(element.id);
      // A gap of one byte could not be padded.
      at = bytes.indexOf(CLUSTER_START, at + 2);
    }
  }
  return { found, isCut, isJoined: false };
}

function describe(source: ContainerBytes, tracks: Track[], isWebm: boolean): MediaFacts {
  const rarity = judgeCodings(source, tracks);
  const video = tracks.find(({ kind }) => kind === 'video');
  const [subtype, extension] = isWebm ? ['webm', 'webm'] : ['matroska', 'mkv'];
  if (!video) return { kind: 'audio', mime: `audio/${subtype}`, extension, ...rarity };
  const width = readNumber(source, video.element, ID.video, ID.pixelWidth) ?? 0;
  const height = readNumber(source, video.element, ID.video, ID.pixelHeight) ?? 0;
  return { kind: 'video', mime: `video/${subtype}`, extension, width, height, ...rarity };
}
