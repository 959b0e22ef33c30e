import { judgeCodings } from './codings';
import { hasText, type Container, type ContainerBytes, type MediaFacts } from './container';
import { skipId3 } from './id3';
import { OGG_CODECS, type OggCodec } from './ogg-codecs';
import { encodePage, FULL_SEGMENT, PAGE_FLAG, paginate, readPages, type OggPage } from './ogg-page';

/** Streams may run side by side, as picture and sound do, or follow each other, as the songs of a radio do. */
interface Stream {
  codec: OggCodec;
  /** Its number in the copy. Some encoders take the original from the clock. */
  serial: number;
  /** The pieces of each header. The last is still being read. */
  headers: Buffer[][];
  isPastHeaders: boolean;
  hasEnded: boolean;
}

/** A page of sound or picture, or the place of a stream's first header or of its others. */
type Part = OggPage | { stream: Stream; headers: 'first' | 'others' };

export function readOgg(source: ContainerBytes): Container {
  const pages = readPages(source, skipId3(source.bytes, 0));
  const { streams, parts } = readStreams(source, pages);
  if (pages.length > 0 && streams.length === 0) {
    const name = /[A-Za-z]{3,16}/.exec(pages[0]?.body.toString('latin1', 0, 16) ?? '')?.[0] ?? 'an unknown kind';
    throw source.unsupported(`it is coded as ${name}, which browsers do not play`);
  }
  const playable = streams.filter(({ isPastHeaders }) => isPastHeaders);
  if (playable.length === 0) throw source.truncated();
  return {
    facts: describe(source, playable),
    endsEarly: streams.some(({ hasEnded }) => !hasEnded),
    strip: () => {
      const counts = new Map<number, number>();
      const numbered = parts.flatMap(cleanPages).map((page) => {
        const sequence = counts.get(page.serial) ?? 0;
        counts.set(page.serial, sequence + 1);
        return encodePage(page, sequence);
      });
      return Buffer.concat(numbered);
    },
  };
}

function readStreams(source: ContainerBytes, pages: OggPage[]): { streams: Stream[]; parts: Part[] } {
  const streams: Stream[] = [];
  const parts: Part[] = [];
  const bySerial = new Map<number, Stream | undefined>();
  const placed = new Set<Stream>();
  for (const page of pages) {
    const isFirst = (page.flags & PAGE_FLAG.first) !== 0;
    if (isFirst) {
      const codec = OGG_CODECS.find(({ signature }) => hasText(page.body, 0, signature));
      const begun = codec && {
        codec,
        serial: streams.length + 1,
        headers: [[]],
        isPastHeaders: false,
        hasEnded: false,
      };
      bySerial.set(page.serial, begun);
      if (begun) streams.push(begun);
    }
    const stream = bySerial.get(page.serial);
    if (!stream) continue;
    if (!placed.has(stream)) parts.push({ stream, headers: isFirst ? 'first' : 'others' });
    if (!isFirst) placed.add(stream);
    const rest = stream.isPastHeaders ? page : takeHeaders(source, stream, page);
    if (rest && isFirst) throw source.damaged('its first page holds more than a header');
    if (rest) parts.push({ ...rest, serial: stream.serial });
    stream.hasEnded = (page.flags & PAGE_FLAG.last) !== 0;
  }
  return { streams, parts };
}

/** Adds the page's header packets to the stream, and returns what follows them as a page, if anything does. */
function takeHeaders(source: ContainerBytes, stream: Stream, page: OggPage): OggPage | undefined {
  let at = 0;
  for (const [segment, length] of page.segmentLengths.entries()) {
    source.countPart();
    const pieces = stream.headers.at(-1) ?? [];
    const body = page.body.subarray(at);
    if (pieces.length === 0 && !stream.codec.isHeader(stream.headers.length - 1, body)) {
      stream.isPastHeaders = true;
      const flags = page.flags & PAGE_FLAG.last;
      return { ...page, flags, segmentLengths: page.segmentLengths.subarray(segment), body };
    }
    pieces.push(body.subarray(0, length));
    at += length;
    if (length < FULL_SEGMENT) stream.headers.push([]);
  }
  return undefined;
}

function header({ headers }: Stream, index: number): Buffer {
  return Buffer.concat(headers[index] ?? []);
}

function cleanPages(part: Part): OggPage[] {
  if (!('stream' in part)) return [part];
  const { stream } = part;
  const { codec, serial } = stream;
  if (!stream.isPastHeaders) return [];
  if (part.headers === 'first') return paginate(codec.cleanFirst(header(stream, 0)), serial, PAGE_FLAG.first);
  const others = codec.cleanOthers(header(stream, 1), header(stream, 2));
  return others.flatMap((packet) => paginate(packet, serial, 0));
}

function describe(source: ContainerBytes, streams: Stream[]): MediaFacts {
  const rarity = judgeCodings(
    source,
    streams.map(({ codec }) => codec),
  );
  const video = streams.find(({ codec }) => codec.kind === 'video');
  if (!video) return { kind: 'audio', mime: 'audio/ogg', extension: 'ogg' };
  return { kind: 'video', mime: 'video/ogg', extension: 'ogg', ...video.codec.size?.(header(video, 0)), ...rarity };
}
