import type { ContainerBytes } from './container';
import { cleanProfile } from './icc';
import { cleanEsds } from './mp4-esds';
import { optionalBytes, runLayout, TFHD } from './mp4-samples';
import { cleanAvcConfig, cleanHevcConfig } from './nal-units';
import { cleanFlacBlocks, trimOpusHeader } from './xiph-headers';

/** Gives what playback needs of a box's body, or undefined if that is nothing. It leaves the body as it is. */
export type Cleaner = (body: Buffer, source: ContainerBytes) => Buffer | undefined;

/** What a box may hold. A box that is not listed is blanked. */
export interface Contents {
  [type: string]: Cleaner | Contents;
}

type Range = [start: number, end: number];

/** The brands that name a standard. Others name a maker or a model. */
const PLAIN_BRAND = /^(iso[m2-9]|mp4[12]|av[c0]1|dash|M4[AV] |qt {2}|3g[p2][4-9a]|\0{4})$/;
/** The groups of samples that tell where decoding can begin. */
const NEEDED_GROUPS = new Set(['roll', 'prol', 'rap ', 'sync']);
const UNDETERMINED_LANGUAGE = 0x55c4;

const whole: Cleaner = (body) => body;

/** Keeps so many bytes, with zeros in the given ranges. */
export function first(length: number, ...blanks: Range[]): (body: Buffer) => Buffer {
  return (body) => {
    const copy = Buffer.from(body.subarray(0, length));
    for (const range of blanks) copy.subarray(...range).fill(0);
    return copy;
  };
}

/** Version 1 of a box has times and durations that are twice as wide. */
function byVersion(narrow: Cleaner, wide: Cleaner): Cleaner {
  return (body, source) => (body[0] === 1 ? wide : narrow)(body, source);
}

/** Keeps a table up to its last row. The rows follow their count. */
function rows(rowBytes: number, countAt = 4): Cleaner {
  return (body) => body.subarray(0, countAt + 4 + Math.ceil(body.readUInt32BE(countAt) * rowBytes));
}

function ofNeededGroup(clean: Cleaner): Cleaner {
  return (body, source) => (NEEDED_GROUPS.has(body.toString('latin1', 4, 8)) ? clean(body, source) : undefined);
}

export function cleanBrands(body: Buffer): Buffer {
  const copy = Buffer.alloc(body.length);
  for (let at = 0; at + 4 <= body.length; at += at === 0 ? 8 : 4) {
    const brand = body.toString('latin1', at, at + 4);
    copy.write(PLAIN_BRAND.test(brand) ? brand : 'isom', at, 'latin1');
  }
  return copy;
}

function cleanMediaHeader(body: Buffer): Buffer {
  const isWide = body[0] === 1;
  const copy = (isWide ? first(36, [4, 20]) : first(24, [4, 12]))(body);
  copy.writeUInt16BE(UNDETERMINED_LANGUAGE, isWide ? 32 : 20);
  return copy;
}

function cleanColour(body: Buffer): Buffer | undefined {
  const type = body.toString('latin1', 0, 4);
  if (type === 'nclx' || type === 'nclc') return body.subarray(0, type === 'nclx' ? 11 : 10);
  const profile = type === 'prof' || type === 'rICC' ? cleanProfile(body.subarray(4)) : undefined;
  return profile && Buffer.concat([body.subarray(0, 4), profile]);
}

/** A `dref` box can hold the paths of the files that the film was cut from. This one says "in this file". */
const OWN_DATA = Buffer.from('\0\0\0\0\0\0\0\x01\0\0\0\x0curl \0\0\0\x01', 'latin1');

/** Without the maker and the name of the software. */
const cleanHandler: Cleaner = (body) => first(body.length, [12, body.length])(body);

const GROUPS: Contents = {
  sgpd: ofNeededGroup((body, source) => {
    const rowBytes = body[0] === 1 ? body.readUInt32BE(8) : 0;
    return rowBytes > 0 ? rows(rowBytes, 12)(body, source) : body;
  }),
  sbgp: ofNeededGroup(byVersion(rows(8, 8), rows(8, 12))),
};

export const IN_VIDEO_DESCRIPTION: Contents = {
  avcC: cleanAvcConfig,
  hvcC: cleanHevcConfig,
  av1C: whole,
  vpcC: first(12),
  apvC: whole,
  esds: cleanEsds,
  d263: first(7, [0, 4]),
  glbl: whole,
  // The pixels' shape, the crop, interlacing and colour.
  pasp: first(8),
  clap: first(32),
  fiel: first(2),
  colr: cleanColour,
  gama: first(4),
  // HDR and Dolby Vision.
  mdcv: first(24),
  clli: first(4),
  amve: first(8),
  SmDm: first(28),
  CoLL: first(8),
  dvcC: first(24, [6, 24]),
  dvvC: first(24, [6, 24]),
  // Stereo and spherical pictures. The `svhd` box is required, but only names the software.
  st3d: first(5),
  sv3d: { svhd: first(5, [4, 5]), proj: { prhd: first(16), equi: first(20), cbmp: first(12) } },
};

const SOUND_SETUP: Contents = {
  esds: cleanEsds,
  dOps: (body) => trimOpusHeader(body, 0),
  dfLa: (body) => cleanFlacBlocks(body, 4),
  alac: first(28),
  damr: first(9, [0, 4]),
  samr: first(9, [0, 4]),
  dac3: first(3),
  dec3: whole,
  dapa: whole,
  pcmC: first(6),
  enda: first(2),
  srat: first(8),
  chan: rows(20, 12),
  chnl: whole,
  SA3D: rows(4, 8),
};

/** ADPCM is described as in a WAV file. */
const cleanWaveFormat: Cleaner = (body) => body.subarray(0, 18 + (body.length < 18 ? 0 : body.readUInt16LE(16)));

export const IN_SOUND_DESCRIPTION: Contents = {
  ...SOUND_SETUP,
  wave: {
    ...SOUND_SETUP,
    frma: first(4),
    mp4a: first(4, [0, 4]),
    'ms\0\x02': cleanWaveFormat,
    'ms\0\x11': cleanWaveFormat,
    // QuickTime ends the list with a box of no type.
    '\0\0\0\0': first(0),
  },
};

/** `stsd` is missing here, since what it may hold depends on its track. */
const IN_SAMPLE_TABLE: Contents = {
  stts: rows(8),
  ctts: rows(8),
  cslg: byVersion(first(24), first(44)),
  stss: rows(4),
  stps: rows(4),
  stsc: rows(12),
  stsz: (body, source) => rows(body.readUInt32BE(4) === 0 ? 4 : 0, 8)(body, source),
  stz2: (body, source) => rows(body.readUInt8(7) / 8, 8)(body, source),
  stco: rows(4),
  co64: rows(8),
  ...GROUPS,
};

/** The times of creation and change come first in each of the three headers. */
export const IN_MOVIE: Contents = {
  mvhd: byVersion(first(100, [4, 12], [26, 36], [72, 96]), first(112, [4, 20], [38, 48], [84, 108])),
  mvex: { mehd: byVersion(first(8), first(12)), trex: first(24) },
  trak: {
    tkhd: byVersion(first(84, [4, 12], [16, 20], [24, 32]), first(96, [4, 20], [24, 28], [36, 44])),
    edts: { elst: byVersion(rows(12), rows(20)) },
    tapt: { clef: first(12), prof: first(12), enof: first(12) },
    mdia: {
      mdhd: cleanMediaHeader,
      hdlr: cleanHandler,
      minf: {
        vmhd: first(12),
        smhd: first(8),
        hdlr: cleanHandler,
        dinf: { dref: () => OWN_DATA },
        stbl: IN_SAMPLE_TABLE,
      },
    },
  },
};

export const IN_FRAGMENT: Contents = {
  mfhd: first(8),
  traf: {
    tfhd: (body) => {
      const flags = body.readUInt32BE();
      const optional = optionalBytes(flags, TFHD.description, TFHD.duration, TFHD.size, TFHD.flags);
      return body.subarray(0, (flags & TFHD.base ? 16 : 8) + optional);
    },
    tfdt: byVersion(first(8), first(12)),
    trun: (body) => {
      const layout = runLayout(body);
      return body.subarray(0, layout.first + body.readUInt32BE(4) * layout.rowBytes);
    },
    ...GROUPS,
  },
};
