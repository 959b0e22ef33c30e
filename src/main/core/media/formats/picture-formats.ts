import { isAvif, readAvif } from './containers/avif';
import { isBmp, readBmp } from './containers/bmp';
import { hasText, type Format } from './containers/container';
import { readGif } from './containers/gif';
import { isIco, readIco } from './containers/ico';
import { readJpeg } from './containers/jpeg';
import { readPng } from './containers/png';
import { PNG_SIGNATURE } from './containers/png-chunks';
import { readWebp } from './containers/webp';

export const PICTURE_FORMATS: Format[] = [
  { name: 'JPEG', matches: (bytes) => hasText(bytes, 0, '\xff\xd8\xff'), read: readJpeg },
  { name: 'PNG', matches: (bytes) => hasText(bytes, 0, PNG_SIGNATURE), read: readPng },
  { name: 'GIF', matches: (bytes) => hasText(bytes, 0, 'GIF89a') || hasText(bytes, 0, 'GIF87a'), read: readGif },
  { name: 'WebP', matches: (bytes) => hasText(bytes, 0, 'RIFF') && hasText(bytes, 8, 'WEBP'), read: readWebp },
  { name: 'AVIF', matches: isAvif, read: readAvif },
  { name: 'BMP', matches: isBmp, read: readBmp },
  { name: 'ICO', matches: isIco, read: readIco },
];
