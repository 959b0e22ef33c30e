import { expect, test } from 'vitest';
import { readKeys, writeKeys } from './key-words';

test('keys are read as people write them, and what is printed reads back', () => {
  const keys = readKeys(['find=shift+ctrl+g find=f2', ' save= ', 'watch=shift+z', 'galleryFit==', 'galleryZoomIn=+']);
  expect(keys).toEqual({
    find: ['CommandOrControl+Shift+G', 'F2'],
    save: [],
    watch: ['Z'],
    galleryFit: ['='],
    galleryZoomIn: ['Plus'],
  });
  expect(readKeys([writeKeys(keys)])).toEqual(keys);
  expect(readKeys([''])).toEqual({});
});

test('nothing is guessed', () => {
  expect(readKeys(['watch=hyper+z', 'save=shift+1'])).toEqual({ watch: ['hyper+z'], save: ['shift+1'] });
  expect(() => readKeys(['watch'])).toThrow('Write “watch” as command=key');
});
