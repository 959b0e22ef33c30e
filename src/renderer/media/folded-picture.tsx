import type { ComponentProps, ReactNode } from 'react';

/** The shape that the pieces are meant to fill: a catalog card's, as width to height. */
const BOX_SHAPE = 1.25;
const MOST_PIECES = 8;

interface FoldedPictureProps extends ComponentProps<'img'> {
  /** The picture's width divided by its height. */
  shape: number;
}

/** Shows all of a picture. One that would be a sliver is cut into pieces, which stand side by side like columns of print. */
export function FoldedPicture({ shape, ...image }: FoldedPictureProps): ReactNode {
  const isTall = shape < BOX_SHAPE;
  const excess = isTall ? BOX_SHAPE / shape : shape / BOX_SHAPE;
  // Up to four times the box's shape, a picture is still easier to recognise in one piece.
  if (!(excess > 4)) return <img alt="" {...image} />;
  const pieces = Math.min(MOST_PIECES, Math.round(Math.sqrt(excess)));
  const folded = isTall ? shape * pieces ** 2 : shape / pieces ** 2;
  return (
    <span
      className="folded-picture"
      style={{
        aspectRatio: folded,
        width: `min(100cqw, ${100 * folded}cqh)`,
        flexDirection: isTall ? 'row' : 'column',
      }}
    >
      {Array.from({ length: pieces }, (_, index) => {
        const at = `${(100 * index) / (pieces - 1)}%`;
        return <img key={index} alt="" {...image} style={{ objectPosition: `${at} ${at}` }} />;
      })}
    </span>
  );
}
