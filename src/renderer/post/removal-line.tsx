import type { ReactNode } from 'react';
import type { Removal } from '#shared/model/post';
import { REMOVAL_WORDING } from '#shared/model/removal-wording';

interface RemovalLineProps {
  removal: Removal;
  /** Whether the saved content of the deleted post is unfolded. */
  isOpen: boolean;
  onToggle: () => void;
}

export function RemovalLine({ removal: { by, reason, kept }, isOpen, onToggle }: RemovalLineProps): ReactNode {
  return (
    <p className="post-text post-removal">
      {REMOVAL_WORDING[by].replace(/^./, (first) => first.toUpperCase())}. {reason && <bdi>Reason: {reason}</bdi>}
      {reason && kept && ' ·'}{' '}
      {kept && (
        <button type="button" className="text-button" aria-expanded={isOpen} onClick={onToggle}>
          {isOpen ? 'Fold your saved copy' : 'Show your saved copy'}
        </button>
      )}
    </p>
  );
}
