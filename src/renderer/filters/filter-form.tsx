import { useId, useState, type ReactNode } from 'react';
import {
  FILTER_ACTIONS,
  FILTER_KINDS,
  FILTER_NAMES,
  type Filter,
  type FilterAction,
  type FilterKind,
  type FilterRule,
} from '#shared/model/filter';
import { boardOf, sameBoard, targetKey } from '#shared/model/refs';
import { boardTitle } from '../board/standing';
import { call } from '../connection/core';
import { ErrorText } from '../controls/notice';
import { useAction } from '../controls/use-action';
import { useNode } from '../node/node-state';

export const ACTION_NAMES: Record<FilterAction, string> = {
  hide: 'Hide',
  highlight: 'Highlight',
  watch: 'Watch threads',
  show: 'Always show',
};

const HINTS: Record<FilterKind, string> = {
  word: 'A whole word or phrase in the subject, text or file name, in any case.',
  regex: 'Tried on the subject, text and file name. It ignores case, unless written as /pattern/flags.',
  name: 'The whole name, in any case.',
  trip: 'With or without its exclamation marks.',
  id: 'The ID that a poster has within one thread.',
  file: 'A file’s SHA-256, or the MD5 that its site states. “Filter this image” in a post’s menu finds it for you.',
  post: 'One post or thread, by its id.',
};

const BLANK: FilterRule = { kind: 'word', value: '', action: 'hide', withReplies: false, enabled: true };

/** Makes a filter, or changes the one that it is given. */
export function FilterForm({ filter, onDone }: { filter?: Filter; onDone?: () => void }): ReactNode {
  const id = useId();
  const [rule, setRule] = useState<FilterRule>(filter ?? BLANK);
  const boards = useNode((state) => state.boards) ?? [];
  const { busy, error, run, clearError } = useAction();
  const { kind, value, action, board, withReplies } = rule;

  function change(changes: Partial<FilterRule>): void {
    setRule({ ...rule, ...changes });
    clearError();
  }

  async function save(): Promise<void> {
    await call('filters.save', {
      id: filter?.id,
      rule: { ...rule, enabled: filter?.enabled ?? true, withReplies: withReplies && action === 'hide' },
    });
    setRule({ ...rule, value: '' });
    onDone?.();
  }

  return (
    <form
      className="filter-form"
      aria-label={filter ? 'Edit filter' : 'New filter'}
      onSubmit={(event) => {
        event.preventDefault();
        run(save);
      }}
    >
      <div className="field-row">
        <select
          aria-label="Match by"
          value={kind}
          onChange={({ target }) =>
            change({ kind: FILTER_KINDS.find((each) => each === target.value), label: undefined })
          }
        >
          {FILTER_KINDS.filter((each) => each !== 'post' || kind === 'post').map((each) => (
            <option key={each} value={each}>
              By {FILTER_NAMES[each]}
            </option>
          ))}
        </select>
        <input
          aria-label="What to look for"
          placeholder="What to look for"
          className={kind === 'regex' || kind === 'file' ? 'code' : undefined}
          spellCheck={false}
          autoComplete="off"
          aria-invalid={error !== undefined}
          aria-describedby={id}
          value={value}
          onChange={({ target }) => change({ value: target.value, label: undefined })}
        />
      </div>
      {error ? (
        <ErrorText id={id}>{error}</ErrorText>
      ) : (
        <p id={id} className="hint">
          {HINTS[kind]}
        </p>
      )}
      <div className="field-row">
        <select
          aria-label="Action"
          value={action}
          onChange={({ target }) => change({ action: FILTER_ACTIONS.find((each) => each === target.value) })}
        >
          {FILTER_ACTIONS.filter((each) => each !== 'show' || filter?.action === 'show').map((each) => (
            <option key={each} value={each}>
              {ACTION_NAMES[each]}
            </option>
          ))}
        </select>
        <select
          aria-label="Where"
          value={board ? targetKey(board) : ''}
          onChange={({ target }) =>
            change({ board: boards.map(boardOf).find((each) => targetKey(each) === target.value) })
          }
        >
          <option value="">Everywhere</option>
          {board && !boards.some((each) => sameBoard(each, board)) && (
            <option value={targetKey(board)}>{boardTitle(board)}</option>
          )}
          {boards.map((each) => (
            <option key={targetKey(each)} value={targetKey(each)}>
              {boardTitle(each)}
            </option>
          ))}
        </select>
        {action === 'hide' && (
          <label className="choice">
            <input
              type="checkbox"
              checked={withReplies}
              onChange={({ target }) => change({ withReplies: target.checked })}
            />
            Replies too
          </label>
        )}
        <span className="filter-buttons">
          {onDone && (
            <button type="button" className="button" onClick={onDone}>
              Cancel
            </button>
          )}
          <button className="button primary" aria-disabled={busy}>
            {filter ? 'Save' : 'Add filter'}
          </button>
        </span>
      </div>
      {action === 'watch' && (
        <p className="hint">
          It looks at opening posts, and keeps {board ? 'this board' : 'your subscribed boards'} open to find new ones.
        </p>
      )}
    </form>
  );
}
