import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { THEMES, type Theme } from '#shared/model/preferences';

const CSS = readFileSync(new URL('themes.css', import.meta.url), 'utf8').replace(/\/\*.*?\*\//gs, '');

const words = (text: string): string[] => text.split(' ');
const POST_TEXT = words(
  'text muted name subject green quote link link-hover board-title staff markup-red markup-green markup-blue warning danger',
);
const FRAME_TEXT = words('frame-text muted link link-hover warning danger accent');

/** Each background, and the text that is drawn on it. */
const TEXT_ON: Record<string, string[]> = {
  page: [...POST_TEXT, 'frame-text', 'accent'],
  'page-fade': [...POST_TEXT, 'frame-text', 'accent'],
  reply: [...POST_TEXT, 'accent'],
  highlight: POST_TEXT,
  code: words('text muted code-comment code-keyword code-string code-value code-name code-type'),
  frame: FRAME_TEXT,
  'frame-hover': FRAME_TEXT,
  'frame-current': FRAME_TEXT,
  field: [...FRAME_TEXT, 'text'],
  'warning-tint': words('frame-text warning link'),
  'danger-tint': words('frame-text danger link'),
  accent: ['on-accent'],
  danger: ['on-accent'],
  cover: ['on-cover'],
};

function variablesOf(theme: Theme): Map<string, string> {
  const variables = new Map<string, string>();
  for (const [, selectors = '', body = ''] of CSS.matchAll(/([^{}]+)\{([^}]*)}/g)) {
    if (!selectors.split(',').some((selector) => selector.trim() === `[data-theme='${theme}']`)) continue;
    for (const [, name = '', value = ''] of body.matchAll(/--([\w-]+):\s*([^;]+);/g))
      variables.set(name, variables.get(/^var\(--(.+)\)$/.exec(value)?.[1] ?? '') ?? value);
  }
  return variables;
}

/** Relative luminance, as WCAG 2 defines it. */
function luminance(colour = ''): number {
  if (!/^#[\da-f]{6}$/.test(colour)) throw new Error(`“${colour}” is not an opaque colour.`);
  return [0.2126, 0.7152, 0.0722].reduce((sum, weight, index) => {
    const channel = parseInt(colour.slice(1 + 2 * index, 3 + 2 * index), 16) / 255;
    return sum + weight * (channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4);
  }, 0);
}

function contrast(...colours: [string | undefined, string | undefined]): number {
  const levels = colours.map((colour) => luminance(colour) + 0.05);
  return Math.max(...levels) / Math.min(...levels);
}

test('contrast is measured as WCAG does', () => {
  expect(contrast('#000000', '#ffffff')).toBeCloseTo(21);
  expect(contrast('#ffffff', '#767676')).toBeCloseTo(4.54);
});

describe.each(THEMES)('%s', (theme) => {
  const variables = variablesOf(theme);
  const below = (least: number, background: string, names: string[]): string[] =>
    names.flatMap((name) => {
      const ratio = contrast(variables.get(name), variables.get(background));
      return ratio < least ? `${name} on ${background}: ${ratio.toFixed(2)}` : [];
    });

  test('sets every variable, so that a swatch inherits none from the page', () => {
    expect(new Set(variables.keys())).toEqual(new Set(THEMES.flatMap((other) => [...variablesOf(other).keys()])));
  });

  test('keeps text at 4.5:1', () => {
    expect(Object.entries(TEXT_ON).flatMap(([background, names]) => below(4.5, background, names))).toEqual([]);
  });

  test('keeps the focus ring at 3:1', () => {
    expect(words('page reply highlight frame field').flatMap((on) => below(3, on, ['focus']))).toEqual([]);
  });
});
