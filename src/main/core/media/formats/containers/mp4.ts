import { hasText, type Container, type MediaFacts, type ContainerBytes } from './container';
import { childBoxes, findBox, topLevelBoxes, type Box } from './mp4-box';
import { stripMp4 } from './mp4-strip';
import { trackKind, trackSize } from './mp4-track';

/** HEIC, AVIF and raw photographs are made of the same boxes, and differ in their brand. */
const PLAYABLE_BRAND = /^(iso[m\d]|mp4[12]|avc1|dash|mmp4|MSNV|XAVC|M4[AV] |qt {2})$/;

export function isMp4(bytes: Buffer): boolean {
  return hasText(bytes, 4, 'ftyp') && PLAYABLE_BRAND.test(bytes.toString('latin1', 8, 12));
}

/** Reads MP4, M4A and QuickTime, which are one container. */
export function readMp4(source: ContainerBytes): Container {
  const boxes = topLevelBoxes(source);
  const movie = boxes.find(({ type }) => type === 'moov');
  if (!movie || !boxes.some(({ type }) => type === 'mdat')) throw source.truncated();
  return { facts: describe(source, movie), strip: () => stripMp4(source, boxes) };
}

function describe(source: ContainerBytes, movie: Box): MediaFacts {
  const tracks = childBoxes(source, movie).filter(({ type }) => type === 'trak');
  const video = tracks.find((track) => trackKind(source, track) === 'video');
  if (video) {
    const descriptions = findBox(source, video, 'mdia', 'minf', 'stbl', 'stsd');
    const isHevc = descriptions && childBoxes(source, descriptions, 8).some(({ type }) => /^(hvc|hev|dvh)/.test(type));
    const size = { ...trackSize(source, video), ...(isHevc && { rareCodec: 'HEVC' }) };
    return hasText(source.bytes, 8, 'qt  ')
      ? { kind: 'video', mime: 'video/quicktime', extension: 'mov', ...size }
      : { kind: 'video', mime: 'video/mp4', extension: 'mp4', ...size };
  }
  if (!tracks.some((track) => trackKind(source, track) === 'audio')) {
    throw source.damaged('it holds neither picture nor sound');
  }
  return { kind: 'audio', mime: 'audio/mp4', extension: 'm4a' };
}
