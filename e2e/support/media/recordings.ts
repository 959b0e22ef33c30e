import { SECRET } from './files';
import { makeFile, runTool } from './tools';

const PICTURE = '-f lavfi -i testsrc=size=128x96:rate=10:duration=3';
const SOUND = '-f lavfi -i sine=frequency=440:sample_rate=48000:duration=3';
const BOTH = `${PICTURE} ${SOUND}`;
const TAGS = `-metadata title=${SECRET}-title -metadata artist=${SECRET}-artist -metadata:s title=${SECRET}-track`;
const USER_DATA = `-bsf:v h264_metadata=sei_user_data=086f3693-b7b3-4f2c-9653-21492feee5b8+${SECRET}-camera`;
const COLOURS = '-color_primaries bt709 -color_trc bt709 -colorspace bt709';
const H264 = `-c:v libx264 -preset veryfast -g 10 -pix_fmt yuv420p ${COLOURS} ${USER_DATA}`;
const HEVC = '-c:v libx265 -preset ultrafast -x265-params log-level=none -pix_fmt yuv420p';
const VP9 = '-c:v libvpx-vp9 -deadline realtime -cpu-used 8 -g 10';
const WITH_POSITIONS = `${BOTH} -i positions.srt`;
const FRAGMENTS = `-map 2 -map 0 -map 1 ${H264} -c:s mov_text -movflags frag_keyframe+empty_moov`;
const POSITIONS = ['0', '1', '2']
  .map((at) => `1\n00:00:0${at},000 --> 00:00:0${at},900\n${SECRET}-position\n`)
  .join('\n');

/** ffmpeg's arguments for files that Chromium plays. `-f` marks one that is written to a pipe, as a live one is. */
export const PLAYED = {
  'index-first.mp4': `${WITH_POSITIONS} ${H264} -c:s mov_text -movflags +faststart+write_colr`,
  'index-last.mp4': `${BOTH} ${H264} -brand 3gp4`,
  'fragments.mp4': `${WITH_POSITIONS} ${FRAGMENTS}+default_base_moof+global_sidx`,
  'relative-fragments.mp4': `${WITH_POSITIONS} ${FRAGMENTS}+omit_tfhd_offset`,
  'av1.mp4': `${BOTH} -c:v libaom-av1 -cpu-used 8 -usage realtime -pix_fmt yuv420p -c:a libopus -movflags +faststart`,
  'phone.3gp': `${BOTH} ${H264} -c:a aac`,
  'film.m4v': `${BOTH} ${H264}`,
  'camera.mov': `${BOTH} ${H264} -c:a pcm_s16le -timecode 01:02:03:04 -movflags +faststart`,
  'aac.mov': `${BOTH} ${H264}`,
  'book.m4b': `${SOUND} -movflags +faststart`,
  'flac.mp4': `${SOUND} -c:a flac -strict -2`,
  'vp9.webm': `${WITH_POSITIONS} ${VP9} -pix_fmt yuv420p ${COLOURS} -c:a libopus -cluster_time_limit 500`,
  'alpha.webm': `${PICTURE} -vf format=yuva420p,colorchannelmixer=aa=0.5 ${VP9} -pix_fmt yuva420p`,
  'live.webm': `${BOTH} -c:v libvpx -deadline realtime -c:a libvorbis -cluster_time_limit 500 -f webm`,
  'h264.mkv': `${WITH_POSITIONS} ${H264} -c:a flac -cluster_time_limit 500`,
  'aac.mka': `${SOUND} -c:a aac`,
  'vorbis.ogg': `${SOUND} -c:a libvorbis -page_duration 200000`,
  'speech.opus': `${SOUND} -page_duration 200000`,
  'flac.oga': `${SOUND} -c:a flac -page_duration 200000`,
  'vp8.ogv': `${BOTH} -c:v libvpx -deadline realtime -c:a libvorbis -page_duration 200000`,
  'song.mp3': `${SOUND} -write_id3v1 1`,
  'radio.aac': `${SOUND} -write_id3v2 1 -write_apetag 1`,
  'song.flac': SOUND,
  'surround.flac': `${SOUND} -af aformat=channel_layouts=2.1`,
  'live.flac': `${SOUND} -f flac`,
  'take.wav': `${SOUND} -ar 8000`,
  'deep.wav': `${SOUND} -ar 8000 -c:a pcm_s24le -rf64 always`,
  'live.wav': `${SOUND} -ar 8000 -f wav`,
};

/** The same for files that Chromium may not play in full. */
export const UNUSUAL = {
  'hevc.mp4': `${BOTH} ${HEVC} -tag:v hvc1`,
  'silent-hevc.mov': `${PICTURE} ${HEVC} -x265-params log-level=none:repeat-headers=1`,
  'hevc.mkv': `${BOTH} ${HEVC} -c:a aac`,
  'h263.3gp': `${PICTURE} -c:v h263`,
  'mpeg4.mp4': `${BOTH} -c:v mpeg4`,
  'jpeg.mov': `${BOTH} -c:v mjpeg -c:a adpcm_ima_qt`,
  'dolby.mp4': `${BOTH} ${H264} -c:a ac3`,
  'prores.mov': `${BOTH} -c:v prores -c:a pcm_s24be`,
  'lossless.m4a': `${SOUND} -c:a alac`,
  'lossless.mov': `${SOUND} -c:a alac`,
  'adpcm.wav': `${SOUND} -c:a adpcm_ms`,
  'theora.ogv': `${BOTH} -c:v libtheora -c:a libvorbis`,
};

export const REFUSED = {
  'cinepak.mov': `${PICTURE} -frames:v 1 -c:v cinepak`,
  'ffv1.mkv': `${PICTURE} -c:v ffv1`,
  'speex.ogg': `${SOUND} -ar 16000 -c:a libspeex`,
  'silent-theora.ogv': `${PICTURE} -c:v libtheora`,
  'locked.mp4': `${SOUND} -encryption_scheme cenc-aes-ctr -encryption_key ${'1'.repeat(32)} -encryption_kid ${'2'.repeat(32)}`,
};

const RECIPES = { ...PLAYED, ...UNUSUAL, ...REFUSED };
export type RecordingName = keyof typeof RECIPES;

export function namesOf<Name extends string>(recipes: Record<Name, string>): Name[] {
  return Object.keys(recipes) as Name[];
}

const made = new Map<RecordingName, Buffer>();

/** A recording of three seconds, with `SECRET` wherever ffmpeg can put it. */
export async function recording(name: RecordingName): Promise<Buffer> {
  const file = made.get(name) ?? (await record(name));
  made.set(name, file);
  return Buffer.from(file);
}

function record(name: RecordingName): Promise<Buffer> {
  const args = `-v error ${RECIPES[name]} ${TAGS}`.split(' ');
  const inputs = { 'positions.srt': POSITIONS };
  const isLive = RECIPES[name].split(' ').at(-2) === '-f';
  return isLive ? runTool('ffmpeg', [...args, '-'], inputs) : makeFile('ffmpeg', [...args, name], inputs);
}

/** A checksum of each frame of picture and sound as ffmpeg decodes it, and what ffprobe says of their display. */
export async function decoded(file: Buffer): Promise<{ frames: string; display: string }> {
  const fields = 'codec_name,pix_fmt,color_range,color_space,color_primaries,color_transfer,sample_aspect_ratio';
  const show = `stream=${fields},channel_layout:stream_side_data=rotation:stream_tags=alpha_mode:stream_disposition=attached_pic`;
  const [frames, display] = await Promise.all([
    runTool('ffmpeg', '-v error -i file -map 0:V? -map 0:a? -f framemd5 -'.split(' '), { file }),
    runTool('ffprobe', ['-v', 'error', '-show_entries', `${show}:stream=codec_type`, '-of', 'compact', 'file'], {
      file,
    }),
  ]);
  const streams = display.toString().split(/^stream\|/m);
  return {
    frames: frames.toString().replace(/^#extradata.*\n/gm, ''),
    display: streams.filter((stream) => /=(video|audio)/.test(stream) && !stream.includes('attached_pic=1')).join(''),
  };
}

/** ExifTool knows no bare AAC, and fails on a file that it does not know. An empty tag makes it look. */
export function forExifTool(file: Uint8Array): Uint8Array {
  return file[0] === 0xff && file[1] === 0xf1 ? Buffer.concat([Buffer.from('ID3\x03\0\0\0\0\0\0'), file]) : file;
}
