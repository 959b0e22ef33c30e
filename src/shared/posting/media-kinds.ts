import { parseWebUrl } from '../links/file-link';
import type { MediaKind } from '../model/post';

// Boards never see a file. They judge it by the extension in its link, and know far more of those than Fiveleaf can
// show.

const EXTENSIONS: Record<MediaKind, string> = {
  image: `3ds apng avci avcs avif azv b16 bmp btf btif cgm cmx dds dib djv djvu dng dpx drle dwg dxf emf exr fbs fh fh4
    fh5 fh7 fhc fits fpx fst g3 gif heic heics heif heifs hej2 ico ief jaii jais jfif jhc jls jng jp2 jpe jpeg jpf jpg
    jpg2 jph jpx jxl jxr jxra jxrs jxs jxsc jxsi jxss ktx ktx2 mdi mmr npx pbm pct pcx pgm pic png pnm ppm psd pti ras
    rgb rlc sgi sid svg svgz t38 tap tfx tga tif tiff uvg uvi uvvg uvvi vtf wbmp wdp webp wmf xbm xif xpm xwd`,
  video: `3g2 3gp 3gpp asf asx avi dvb f4v fli flv fvt h261 h263 h264 jpgm jpgv jpm m1v m2t m2ts m2v m4s m4u m4v mj2
    mjp2 mk3d mks mkv mng mov movie mp4 mp4v mpe mpeg mpg mpg4 mts mxu ogv pyv qt smv ts uvh uvm uvp uvs uvu uvv uvvh
    uvvm uvvp uvvs uvvu uvvv viv vob webm wm wmv wmx wvx`,
  audio: `aac adp adts aif aifc aiff amr au caf dra dts dtshd ecelp4800 ecelp7470 ecelp9600 eol flac kar lvp m2a m3a m3u
    m4a m4b mid midi mka mp2 mp2a mp3 mp4a mpga mxmf oga ogg opus pya ra ram rip rmi rmp s3m sil snd spx uva uvva wav
    wax weba wma xm`,
};
const KINDS = new Map(
  (['image', 'video', 'audio'] as const).flatMap((kind) =>
    EXTENSIONS[kind].split(/\s+/).map((extension): [string, MediaKind] => [extension, kind]),
  ),
);
const ANIMATED = ['gif', 'apng'];

function extensionOf(path: string = ''): string {
  return /\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? '';
}

/**
 * The kinds of media that a board infers from a file name or a link's path. An animated picture counts as a video too.
 */
export function kindsOf(path: string | undefined): MediaKind[] {
  const extension = extensionOf(path);
  const kind = KINDS.get(extension);
  if (!kind) return [];
  return ANIMATED.includes(extension) ? [kind, 'video'] : [kind];
}

const HTML_EMBEDS: Record<MediaKind, RegExp> = {
  image: /<img\s[^>]*src\s*=\s*["'][^"']+["'][^>]*>/i,
  video: /<(?:video|iframe)[\s>]/i,
  audio: /<audio[\s>]/i,
};
const MARKDOWN_EMBED = /(?<!\\)!\[[^\]]*\]\(([^)]+)\)/g;

/** The first piece of the text that a board takes for Markdown or HTML that embeds this kind of file. */
export function findEmbed(text: string, kind: MediaKind): string | undefined {
  for (const [embed, link = ''] of text.matchAll(MARKDOWN_EMBED)) {
    const path = parseWebUrl(link)?.pathname;
    // A link with no extension could be anything, and boards count it as a picture.
    if (extensionOf(path) ? kindsOf(path).includes(kind) : kind === 'image') return embed;
  }
  return HTML_EMBEDS[kind].exec(text)?.[0].trim();
}
