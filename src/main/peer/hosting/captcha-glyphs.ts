export type Point = readonly [x: number, y: number];
export type Stroke = Point[];

/** Every glyph is drawn in a box of this size, with y running down. */
export const GLYPH_BOX = { width: 10, height: 14 } as const;

/** Each glyph is one or more pen strokes. None of 0 O Q D, 1 I J L, 2 Z, 5 S, 6 9 G, 8 B or U V: they look alike. */
const GLYPHS: Readonly<Record<string, Stroke[]>> = {
  A: [line(0, 14, 5, 0, 10, 14), line(1.8, 9.5, 8.2, 9.5)],
  C: [arc(5.8, 7, 5.6, 7, 48, 312)],
  E: [line(9, 0, 1, 0, 1, 14, 9, 14), line(1, 7, 7.5, 7)],
  F: [line(9.5, 0, 1.5, 0, 1.5, 14), line(1.5, 6.8, 7.5, 6.8)],
  H: [line(0.5, 0, 0.5, 14), line(9.5, 0, 9.5, 14), line(0.5, 7, 9.5, 7)],
  K: [line(1, 0, 1, 14), line(9, 0, 1, 8.5), line(3.6, 5.8, 9.5, 14)],
  M: [line(-0.5, 14, 0, 0, 5, 10, 10, 0, 10.5, 14)],
  N: [line(0.5, 14, 0.5, 0, 9.5, 14, 9.5, 0)],
  P: [[...line(1, 14, 1, 0), ...arc(5.4, 4, 4, 4, -90, 90), [1, 8]]],
  R: [[...line(1, 14, 1, 0), ...arc(5.2, 3.8, 3.8, 3.8, -90, 90), [1, 7.6]], line(4.8, 7.6, 9.5, 14)],
  T: [line(0, 0, 10, 0), line(5, 0, 5, 14)],
  W: [line(-1, 0, 2, 14, 5, 3.5, 8, 14, 11, 0)],
  X: [line(0.5, 0, 9.5, 14), line(9.5, 0, 0.5, 14)],
  Y: [line(0, 0, 5, 7.5, 10, 0), line(5, 7.5, 5, 14)],
  3: [arc(4.7, 3.3, 4, 3.3, -155, 95), arc(4.7, 10.3, 4.5, 3.7, -95, 155)],
  4: [line(7.5, 14, 7.5, 0, 0, 10, 10, 10)],
  7: [line(0.5, 0, 9.5, 0, 3.5, 14)],
};

export const CAPTCHA_ALPHABET = Object.keys(GLYPHS).join('');

export function strokesOf(character: string): Stroke[] | undefined {
  return GLYPHS[character];
}

/** Straight lines through x, y pairs, cut into short steps so that a warp can bend them. */
function line(...coordinates: number[]): Stroke {
  const points: Stroke = [];
  for (let at = 0; at + 4 <= coordinates.length; at += 2) {
    const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = coordinates.slice(at);
    points.push(...trace(8, (t) => [x1 + (x2 - x1) * t, y1 + (y2 - y1) * t]));
  }
  return points;
}

/** Part of an ellipse, with angles in degrees clockwise from three o'clock. */
function arc(x: number, y: number, radiusX: number, radiusY: number, from: number, to: number): Stroke {
  return trace(24, (t) => {
    const angle = ((from + (to - from) * t) * Math.PI) / 180;
    return [x + radiusX * Math.cos(angle), y + radiusY * Math.sin(angle)];
  });
}

/** Samples a curve as its parameter goes from 0 to 1. */
export function trace(steps: number, pointAt: (t: number) => Point): Stroke {
  return Array.from({ length: steps + 1 }, (_, step) => pointAt(step / steps));
}
