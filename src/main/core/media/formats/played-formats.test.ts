import sharp from 'sharp';
import { beforeEach, describe, expect, it } from 'vitest';
import { halves, withTags } from '#support/media/camera-files';
import { plain, sampleFile, SECRET, SOUNDS, VIDEOS } from '#support/media/files';
import { appendToBox, box } from '#support/media/mp4-boxes';
import { decoded, forExifTool, namesOf, PLAYED, recording, UNUSUAL } from '#support/media/recordings';
import { exifToolReport, LACKS_FILE_TOOLS, makeFile, NO_FILE_TOOLS, runTool } from '#support/media/tools';
import { identifyMedia } from './identify';
import { openContainer } from './open-container';
import { stripMetadata } from './strip-metadata';

const DESCRIPTIONS = 'trak/mdia/minf/stbl/stsd';
const WITH_TOOLS = { timeout: 120_000 };

async function strip(file: Buffer): Promise<Buffer> {
  return Buffer.from(await stripMetadata(file));
}

/** Checks that the identifier is in the file and not in its copy, and that both decode alike. */
async function expectCleaned(file: Buffer, identifier = SECRET): Promise<Buffer> {
  const stripped = await strip(file);
  expect([file.includes(identifier), stripped.includes(identifier)]).toEqual([true, false]);
  expect(await exifToolReport(forExifTool(stripped))).not.toContain(identifier);
  const original = await decoded(file);
  expect(original.frames).toMatch(/^0,/m);
  expect(await decoded(stripped)).toEqual(original);
  expect((await strip(stripped)).equals(stripped)).toBe(true);
  return stripped;
}

function overwrite(file: Buffer, after: string, offset: number, text: string): Buffer {
  const at = file.indexOf(after, 0, 'latin1');
  expect(at).toBeGreaterThanOrEqual(0);
  const copy = Buffer.from(file);
  copy.write(text, at + offset, 'latin1');
  return copy;
}

describe('what ffmpeg makes', WITH_TOOLS, () => {
  beforeEach(({ skip }) => skip(LACKS_FILE_TOOLS, NO_FILE_TOOLS));

  it.each([...namesOf(PLAYED), ...namesOf(UNUSUAL)])(
    '%s loses its identifiers, and decodes as before',
    async (name) => {
      const file = await recording(name);
      expect((await openContainer(file)).endsEarly).toBe(false);
      const stripped = await expectCleaned(file);
      expect(stripped.toString('latin1')).not.toMatch(/x26[45] |Lavf/);
      expect(await identifyMedia(stripped)).toEqual(await identifyMedia(file));
    },
  );

  it.each([
    ['index-last.mp4', undefined],
    ['h264.mkv', undefined],
    ['hevc.mp4', 'HEVC'],
    ['silent-hevc.mov', 'HEVC'],
    ['hevc.mkv', 'HEVC'],
    ['h263.3gp', 'H.263'],
    ['mpeg4.mp4', 'MPEG-4 Visual'],
    ['jpeg.mov', 'Motion JPEG'],
    ['lossless.m4a', 'Apple Lossless'],
    ['theora.ogv', 'Theora'],
  ] as const)('the rare coding of %s is %s', async (name, coding) => {
    expect((await identifyMedia(await recording(name))).rareCodec).toBe(coding);
  });

  it('names the coding of a video’s sound that browsers do not play', async () => {
    expect(await identifyMedia(await recording('dolby.mp4'))).toMatchObject({ rareSound: 'Dolby Digital' });
    expect(await identifyMedia(await recording('aac.mov'))).not.toHaveProperty('rareSound');
  });

  it.each([
    ['cinepak.mov', 'coded as Cinepak'],
    ['ffv1.mkv', 'coded as “V_'],
    ['speex.ogg', 'coded as Speex'],
    ['silent-theora.ogv', 'coded as Theora'],
    ['locked.mp4', 'copy-protected'],
  ] as const)('%s is refused as %s', async (name, words) => {
    await expect(identifyMedia(await recording(name))).rejects.toThrow(words);
  });

  it.each(['heic', 'msf1', 'crx '])('a film with the brand %s of a photo is not taken for video', async (brand) => {
    const file = overwrite(await recording('hevc.mp4'), 'ftyp', 4, brand);
    await expect(identifyMedia(file)).rejects.toMatchObject({ code: 'unsupported' });
  });

  it('takes QuickTime with no brands', async () => {
    const file = overwrite(await recording('aac.mov'), 'ftyp', 0, 'free');
    expect(await identifyMedia(await expectCleaned(file))).toMatchObject({ mime: 'video/quicktime', width: 128 });
  });
});

describe('identifiers deep in a file', WITH_TOOLS, () => {
  beforeEach(({ skip }) => skip(LACKS_FILE_TOOLS, NO_FILE_TOOLS));

  it('removes the account from a purchased M4A', async () => {
    const account = box('schi', box('user', '\x12\x34\x56\x78'), box('name', `${SECRET} buyer\0`));
    const purchase = box('pinf', box('frma', 'mp4a'), box('schm', '\0\0\0\0itun\0\0\0\0'), account);
    const file = appendToBox(await sampleFile('tone.m4a'), `${DESCRIPTIONS}/mp4a`, purchase);
    expect(await exifToolReport(file)).toMatch(/UserID +: 0x12345678/);
    expect(await exifToolReport(await expectCleaned(file))).not.toContain('UserID');
  });

  it.each([
    'mvhd',
    'trak/tkhd',
    'trak/edts/elst',
    'trak/mdia/mdhd',
    'trak/mdia/minf/dinf/dref',
    DESCRIPTIONS,
    ...['stts', 'stsz', 'stco'].map((table) => `trak/mdia/minf/stbl/${table}`),
    ...['avc1', 'avc1/avcC', 'avc1/pasp'].map((entry) => `${DESCRIPTIONS}/${entry}`),
  ])('removes what is added to %s', async (path) => {
    await expectCleaned(appendToBox(await recording('aac.mov'), path, box('note', SECRET)));
  });

  it.each(['mp4a/wave', 'mp4a/wave/esds'])('removes what is added to the sound’s %s', async (path) => {
    const sound = await makeFile('ffmpeg', '-f lavfi -i sine=duration=1 a.mov'.split(' '));
    await expectCleaned(appendToBox(sound, `${DESCRIPTIONS}/${path}`, box('note', SECRET)));
  });

  it('removes an unknown group of samples', async () => {
    const group = box('sgpd', '\x01\0\0\0note\0\0\0\x06\0\0\0\x01', SECRET);
    await expectCleaned(appendToBox(await recording('aac.mov'), 'trak/mdia/minf/stbl', group));
  });

  it.each([
    ['a brand', 'index-last.mp4', 'ftyp', 4],
    ['the vendor of the picture', 'aac.mov', 'avc1', 16],
    ['the vendor of the sound', 'aac.mov', 'mp4a', 16],
    ['the vendor of H.263', 'h263.3gp', 'd263', 4],
    ['the id of a track', 'vp9.webm', '\x73\xc5\x88', 3],
    ['the comments of Vorbis in WebM', 'live.webm', '\x03vorbis', 11],
    ['the comment of a JPEG frame', 'jpeg.mov', '\xff\xfe\0', 4],
    ['the settings of LAME', 'song.mp3', 'Info', 124],
    ['the rest of LAME’s frame', 'song.mp3', 'Info', 160],
  ] as const)('removes %s', async (_what, name, after, offset) => {
    await expectCleaned(overwrite(await recording(name), after, offset, 'MINE'), 'MINE');
  });

  it('removes samples that no track refers to', async () => {
    const file = await recording('index-first.mp4');
    file.write('free', file.lastIndexOf('trak'));
    await expectCleaned(file, `${SECRET}-position`);
  });

  it('keeps a film’s colour profile without its texts', async () => {
    const { icc = Buffer.alloc(0) } = await sharp(await plain(8, 8).withIccProfile('p3').png().toBuffer()).metadata();
    const profile = Buffer.concat([icc, Buffer.alloc(200, SECRET)]);
    profile.writeUInt32BE(profile.length);
    const file = appendToBox(await recording('aac.mov'), `${DESCRIPTIONS}/avc1`, box('colr', 'prof', profile));
    const stripped = await expectCleaned(file);
    const red = /RedMatrixColumn.*/.exec(await exifToolReport(icc))?.[0];
    const start = stripped.indexOf('colrprof') + 8;
    expect(await exifToolReport(stripped.subarray(start, start + stripped.readUInt32BE(start)))).toContain(red);
  });

  it('keeps rotation', async () => {
    expect((await decoded(await expectCleaned(await sampleFile('rotated.mov')))).display).toMatch(/\b-?90\b/);
  });

  it('keeps the build of an old x264, whose faults decoders work round', async () => {
    const stripped = await strip(overwrite(await recording('aac.mov'), 'x264 - core ', 12, '148'));
    expect([stripped.includes('x264 - core 148'), stripped.includes('options')]).toEqual([true, false]);
  });

  it('keeps the alpha of a WebM, and no addition that is not alpha', async () => {
    const args = '-v error -c:v libvpx-vp9 -i file -vf alphaextract -f framemd5 -'.split(' ');
    const file = await recording('alpha.webm');
    expect(await runTool('ffmpeg', args, { file: await strip(file) })).toEqual(await runTool('ffmpeg', args, { file }));
    const opaque = overwrite(overwrite(file, '\x53\xc0\x81', 3, '\0'), '\xee\x81\x01\xa5', 8, SECRET.toLowerCase());
    expect((await strip(opaque)).includes(SECRET.toLowerCase())).toBe(false);
  });

  it('removes the comments of FLAC from Matroska', async () => {
    // ffmpeg writes them only for an unusual layout of channels.
    const args = '-f lavfi -i sine=duration=1 -af aformat=channel_layouts=2.1 -c:a flac a.mka'.split(' ');
    const file = await makeFile('ffmpeg', args);
    const stripped = await strip(overwrite(file, 'fLaC', 50, SECRET));
    expect(stripped.includes(SECRET)).toBe(false);
    expect(await decoded(stripped)).toEqual(await decoded(file));
  });

  it('cleans each of chained Ogg streams, and numbers them anew', async () => {
    const song = await recording('speech.opus');
    const next = await makeFile('ffmpeg', '-i song -c copy next.opus'.split(' '), { song });
    const stripped = await expectCleaned(Buffer.concat([song, next]));
    expect([stripped.readUInt32LE(14), stripped.readUInt32LE(stripped.lastIndexOf('OggS') + 14)]).toEqual([1, 2]);
  });

  it('removes what follows the format of a WAV', async () => {
    const wav = await recording('take.wav');
    const file = Buffer.concat([wav.subarray(0, 36), Buffer.from('\x04\0MINE'), wav.subarray(36)]);
    file.writeUInt32LE(file.length - 8, 4);
    file.writeUInt32LE(22, 16);
    await expectCleaned(file, 'MINE');
  });

  it('removes a list of tags that follows sound of unknown length', async () => {
    const live = await recording('live.wav');
    const file = Buffer.concat([live, Buffer.from(`LIST\x12\0\0\0INFOIART\x06\0\0\0${SECRET}`)]);
    expect((await strip(file)).equals(await strip(live))).toBe(true);
  });
});

describe('a photo inside a recording', WITH_TOOLS, () => {
  beforeEach(({ skip }) => skip(LACKS_FILE_TOOLS, NO_FILE_TOOLS));

  const photo = async (format: string): Promise<Buffer> => withTags(await halves(`a.${format}`), format);
  const mux = async (args: string, inputs: Record<string, Buffer>): Promise<Buffer> =>
    makeFile('ffmpeg', args.split(' '), { film: await recording('aac.mov'), ...inputs });

  describe.each(['mp4', 'mov', 'mkv'])('as a track of %s', (container) => {
    it.each(['png', 'jpg'])('goes whole if it is a %s before the film', async (format) => {
      const cover = await photo(format);
      const args = `-i a.${format} -i film -map 0 -map 1 -c copy a.${container}`;
      const file = await mux(args, { [`a.${format}`]: cover });
      const stripped = await strip(file);
      expect([file.includes(cover), stripped.includes(cover.subarray(-60)), stripped.includes(SECRET)]).toEqual([
        true,
        false,
        false,
      ]);
      expect(await identifyMedia(stripped)).toMatchObject({ kind: 'video', width: 128, height: 96 });
      const alone = await mux(`-i film -c copy a.${container}`, {});
      expect((await decoded(stripped)).frames).toEqual((await decoded(alone)).frames);
    });

    it('is a cover if there is only sound beside it', async () => {
      const args = `-i a.png -i film -map 0 -map 1:a -c copy a.${container}`;
      const stripped = await strip(await mux(args, { 'a.png': await photo('png') }));
      expect([(await identifyMedia(stripped)).kind, stripped.includes(SECRET)]).toEqual(['audio', false]);
    });

    it('is not posted as a film of PNGs', async () => {
      const args = `-loop 1 -t 1 -i a.png -i film -map 0 -map 1:a -c copy a.${container}`;
      await expect(strip(await mux(args, { 'a.png': await photo('png') }))).rejects.toThrow('browsers do not play');
    });

    it('loses what follows each frame of Motion JPEG', async () => {
      const [shown, hidden] = [await photo('jpg'), await sampleFile('photo.jpg')];
      const inputs = { 'a.jpg': Buffer.concat([shown, hidden, await recording('aac.mov')]) };
      const file = await mux(`-f image2 -loop 1 -i a.jpg -frames:v 2 -c copy a.${container}`, inputs);
      const holds = (bytes: Buffer): boolean[] =>
        [shown.subarray(-60), hidden.subarray(-60), SECRET].map((part) => bytes.includes(part));
      expect([holds(file), holds(await strip(file))]).toEqual([
        [true, true, true],
        [true, false, false],
      ]);
    });
  });

  it('keeps both fields of interlaced Motion JPEG', async () => {
    const [upper, lower] = [await photo('jpg'), await withTags(await halves('a.jpg', '-flop'), 'jpg')];
    const fields = Buffer.concat([upper, lower, Buffer.from(SECRET)]);
    const stripped = await expectCleaned(
      await mux('-f image2 -loop 1 -i a.jpg -frames:v 2 -c copy a.mov', { 'a.jpg': fields }),
    );
    expect([stripped.includes(upper.subarray(-60)), stripped.includes(lower.subarray(-60))]).toEqual([true, true]);
  });
});

describe.each([...VIDEOS, ...SOUNDS].filter((name) => !name.endsWith('.ogg')))('%s', (name) => {
  it('is said to end early only when it is cut', async () => {
    const file = await sampleFile(name);
    const endsEarly = async (bytes: Buffer): Promise<unknown> => (await openContainer(bytes)).endsEarly;
    expect(await endsEarly(Buffer.concat([file, Buffer.from('trailing bytes')]))).toBe(false);
    expect(await endsEarly(file.subarray(0, name === 'tone.mp3' ? -140 : -5))).toBe(true);
  });
});
