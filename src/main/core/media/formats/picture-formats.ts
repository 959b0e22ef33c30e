import { hasText, type Format } from './containers/container';
import { readGif } from './containers/gif';
import { readJpeg } from './containers/jpeg';
import { readPng } from './containers/png';
import { readWebp } from './containers/webp';

export const PICTURE_FORMATS: Format[] = [
  { name: 'JPEG', matches: (bytes) => hasText(bytes, 0, '\xff\xd8\xff'), read: readJpeg },
  { name: 'PNG', matches: (bytes) => hasText(bytes, 0, '\x89PNG\r\n\x1a\n'), read: readPng },
  { name: 'GIF', matches: (bytes) => hasText(bytes, 0, 'GIF89a') || hasText(bytes, 0, 'GIF87a'), read: readGif },
  { name: 'WebP', matches: (bytes) => hasText(bytes, 0, 'RIFF') && hasText(bytes, 8, 'WEBP'), read: readWebp },
];
