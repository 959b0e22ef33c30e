import { expect, it } from 'vitest';
import { publicFileName } from './public-file-name';

it.each([
  ['cat.jpeg', 'cat.png'],
  ['C:\\Users\\me\\My cat (2).JPG', 'My_cat_2.png'],
  ['../../.hidden', 'hidden.png'],
  ['猫\u202Egpj.exe', '猫_gpj.png'],
  ['', 'file.png'],
  [`${'𠮷'.repeat(300)}.png`, `${'𠮷'.repeat(60)}.png`],
])('names upload %#', (given, expected) => {
  expect(publicFileName(given, 'png')).toBe(expected);
  expect(publicFileName(expected, 'png')).toBe(expected);
});
