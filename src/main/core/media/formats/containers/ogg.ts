import { hasText, type Container, type ContainerBytes } from './container';
import { encodePage, FULL_SEGMENT, PAGE_FLAG, paginate, readPages, type OggPage } from './ogg-page';

/** A vendor name of length zero, then a count of zero comments. */
const NO_COMMENTS = '\0'.repeat(8);
const CODECS = [
  { signature: '\x01vorbis', headerPackets: 3, emptyComments: `\x03vorbis${NO_COMMENTS}\x01` },
  { signature: 'OpusHead', headerPackets: 2, emptyComments: `OpusTags${NO_COMMENTS}` },
];
const COMMENT_PACKET = 1;

export function readOgg(source: ContainerBytes): Container {
  const pages = readPages(source);
  const codec = CODECS.find(({ signature }) => pages[0] && hasText(pages[0].body, 0, signature));
  if (!codec) throw source.unsupported('it holds neither Vorbis nor Opus sound');
  const { headers, sound } = splitHeaders(source, pages, codec.headerPackets);
  return {
    facts: { kind: 'audio', mime: 'audio/ogg', extension: 'ogg' },
    strip: () => {
      const headerPages = headers
        .with(COMMENT_PACKET, Buffer.from(codec.emptyComments, 'latin1'))
        .flatMap((packet, index) => paginate(packet, index === 0 ? PAGE_FLAG.first : 0));
      return Buffer.concat([...headerPages, ...sound].map(encodePage));
    },
  };
}

function splitHeaders(
  source: ContainerBytes,
  pages: OggPage[],
  count: number,
): { headers: Buffer[]; sound: OggPage[] } {
  const headers: Buffer[] = [];
  let pieces: Buffer[] = [];
  for (const [index, page] of pages.entries()) {
    if (headers.length === count) return { headers, sound: pages.slice(index) };
    let at = 0;
    for (const length of page.segmentLengths) {
      if (headers.length === count) throw source.damaged('its sound does not start on a page of its own');
      pieces.push(page.body.subarray(at, at + length));
      at += length;
      if (length === FULL_SEGMENT) continue;
      headers.push(Buffer.concat(pieces));
      pieces = [];
    }
  }
  throw source.truncated();
}
