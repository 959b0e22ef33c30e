import { expect, test } from 'vitest';
import { isGranted } from './permissions';

const ORIGIN = 'http://127.0.0.1:4100';

test.each(['clipboard-sanitized-write', 'fullscreen'])('%s is granted to the page and nobody else', (permission) => {
  expect(isGranted(permission, `${ORIGIN}/`, ORIGIN)).toBe(true);
  expect(isGranted(permission, 'http://127.0.0.1:4101/', ORIGIN)).toBe(false);
  expect(isGranted(permission, '', undefined)).toBe(false);
});

test.each(['clipboard-read', 'media', 'geolocation', 'notifications', 'openExternal'])(
  '%s is refused',
  (permission) => {
    expect(isGranted(permission, `${ORIGIN}/`, ORIGIN)).toBe(false);
  },
);
