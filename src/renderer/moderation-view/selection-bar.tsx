import type { ReactNode } from 'react';
import { keyHintsOf, keysOf, useBindings } from '../commands/keys';
import type { ListAction } from './lists';
import type { RowSelection } from './use-selection';
import './selection-bar.css';

interface SelectionBarProps {
  selection: RowSelection;
  /** The list has rows that are not shown. */
  hasMore: boolean;
  actions: ListAction[];
  onAct: (action: ListAction) => void;
}

function saySelection({ isAll, selected, unselected }: RowSelection): string {
  if (!isAll) return selected.length > 0 ? `${selected.length} selected` : 'None selected';
  return unselected.length > 0 ? `All that match but ${unselected.length}` : 'All that match';
}

export function SelectionBar({ selection, hasMore, actions, onAct }: SelectionBarProps): ReactNode {
  const { isAll, selected, unselected } = selection;
  const bindings = useBindings();
  const hasSome = selected.length > 0 || (isAll && hasMore);
  const hasEvery = hasSome && unselected.length === 0;
  return (
    <div className="mod-selection" role="group" aria-label="Selection">
      <div className="mod-selected">
        <input
          ref={(box) => {
            if (box) box.indeterminate = hasSome && !hasEvery;
          }}
          type="checkbox"
          aria-label="Select all shown"
          checked={hasEvery}
          disabled={!hasSome && unselected.length === 0}
          onChange={() => (hasEvery ? selection.clear() : selection.add(unselected))}
        />
        <span className={hasSome ? undefined : 'hint'} role="status">
          {saySelection(selection)}
        </span>
        {hasMore && !isAll && (
          <button type="button" className="text-button clipped" onClick={selection.selectAll}>
            Select all that match
          </button>
        )}
      </div>
      <div className="mod-buttons">
        {actions.map((each) => (
          <button
            key={each.action}
            type="button"
            className="button"
            {...keyHintsOf(each.command, bindings)}
            disabled={!hasSome}
            onClick={() => onAct(each)}
          >
            {each.label}
            {bindings[each.command].length > 0 && <kbd aria-hidden>{keysOf(each.command, bindings)[0]}</kbd>}
          </button>
        ))}
      </div>
    </div>
  );
}
