import type { ReactNode } from 'react';
import { targetKey } from '#shared/model/refs';
import { CatalogCard, type CardContent } from './catalog-card';
import type { CatalogSize } from './choices';
import { useCardKeys } from './use-card-keys';
import './catalog.css';

/** Enough cards to fill the first screen. */
const DRAWN_AT_FIRST: Record<CatalogSize, number> = { small: 40, medium: 24, large: 12, list: 16 };

const keyOf = ({ board, thread }: CardContent): string => targetKey({ ...board, thread: thread.op.id });

export function CardGrid({ cards, size }: { cards: CardContent[]; size: CatalogSize }): ReactNode {
  const { wanted, list } = useCardKeys(cards.map(keyOf));
  return (
    <ul {...list} className={`catalog-grid catalog-${size}`} aria-label="Threads">
      {cards.map((card, index) => (
        <CatalogCard
          key={keyOf(card)}
          {...card}
          atFirst={index < DRAWN_AT_FIRST[size]}
          isWanted={wanted.includes(keyOf(card))}
        />
      ))}
    </ul>
  );
}
