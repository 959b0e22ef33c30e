import { randomInt } from 'node:crypto';
import { FiveleafError } from '#shared/model/errors';
import { svgToPalettePng } from '#common/pictures/draw-svg';
import { CAPTCHA_ALPHABET, GLYPH_BOX, strokesOf, trace, type Point, type Stroke } from './captcha-glyphs';

const LENGTH = 5;
const WIDTH = 260;
const HEIGHT = 90;
const MARGIN = 16;
const PAPER = '#f6f3e7';
const INK = '#22402f';

/** A new puzzle. Its answer is in capitals and digits. */
export async function makeCaptcha(): Promise<{ answer: string; png: Uint8Array }> {
  const answer = Array.from({ length: LENGTH }, () => CAPTCHA_ALPHABET[randomInt(CAPTCHA_ALPHABET.length)]).join('');
  return { answer, png: await drawCaptcha(answer) };
}

/** Draws up to five characters of the captcha alphabet as a PNG, differently each time. It needs no fonts. */
export async function drawCaptcha(text: string): Promise<Uint8Array> {
  if (text.length === 0 || text.length > LENGTH) {
    throw new FiveleafError('bad-input', `A captcha has from 1 to ${LENGTH} characters, not ${text.length}.`);
  }
  const warp = randomWarp();
  const letters = text.split('').map((character, index) => {
    const x = MARGIN + ((WIDTH - 2 * MARGIN) * (index + 0.5)) / text.length;
    const strokes = placeGlyph(character, x).map((stroke) => stroke.map(warp));
    return path(strokes, between(3.8, 4.8));
  });
  // The noise shares the letters' ink, so that colour cannot filter it out. People tell it apart by its thinness.
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}">
    <rect width="${WIDTH}" height="${HEIGHT}" fill="${PAPER}"/>
    <g fill="none" stroke="${INK}" stroke-linecap="round" stroke-linejoin="round">
      ${letters.join('')}${path([wave(), wave(), wave()], 1.3)}${path(Array.from({ length: 60 }, speck), 1.7)}
    </g>
  </svg>`;
  return svgToPalettePng(svg);
}

function placeGlyph(character: string, centreX: number): Stroke[] {
  const strokes = strokesOf(character);
  if (!strokes) {
    throw new FiveleafError('bad-input', `A captcha cannot show "${character}", only any of ${CAPTCHA_ALPHABET}.`);
  }
  const [scaleX, scaleY] = [between(2.6, 3), between(2.9, 3.5)];
  const [left, top] = [centreX + between(-2, 2), HEIGHT / 2 + between(-8, 8)];
  const angle = between(-0.25, 0.25);
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  const place = ([glyphX, glyphY]: Point): Point => {
    const x = (glyphX - GLYPH_BOX.width / 2) * scaleX;
    const y = (glyphY - GLYPH_BOX.height / 2) * scaleY;
    return [left + x * cos - y * sin, top + x * sin + y * cos];
  };
  return strokes.map((stroke) => stroke.map(place));
}

function randomWarp(): (point: Point) => Point {
  const [sideways, upwards] = [ripple(2.2, between(55, 75)), ripple(3.5, between(80, 120))];
  return ([x, y]) => [x + sideways(y), y + upwards(x)];
}

function wave(): Stroke {
  const [from, to] = [between(15, HEIGHT - 15), between(15, HEIGHT - 15)];
  const offset = ripple(between(6, 14), between(90, 200));
  return trace(50, (t) => [t * WIDTH, from + (to - from) * t + offset(t * WIDTH)]);
}

function speck(): Stroke {
  const [x, y] = [between(0, WIDTH), between(0, HEIGHT)];
  return [
    [x, y],
    [x + between(-2.5, 2.5), y + between(-2.5, 2.5)],
  ];
}

function ripple(height: number, wavelength: number): (position: number) => number {
  const phase = between(0, 2 * Math.PI);
  return (position) => height * Math.sin(phase + (2 * Math.PI * position) / wavelength);
}

function path(strokes: Stroke[], width: number): string {
  const moves = strokes.map((stroke) => `M${stroke.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`);
  return `<path stroke-width="${width.toFixed(1)}" d="${moves.join('')}"/>`;
}

function between(low: number, high: number): number {
  const steps = 2 ** 24;
  return low + ((high - low) * randomInt(steps)) / steps;
}
