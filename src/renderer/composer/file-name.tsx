import { useRef, useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { LONGEST_STEM, publicFileName } from '#shared/posting/public-file-name';
import { Icon } from '../controls/icon';

interface FileNameProps {
  name: string;
  disabled: boolean;
  onRename: (name: string) => void;
}

/** An attached file's name, which a click makes editable. The ending stays, since boards judge a link by it. */
export function FileName({ name, disabled, onRename }: FileNameProps): ReactNode {
  const [edit, setEdit] = useState<{ typed: string; before: string }>();
  const opener = useRef<HTMLButtonElement>(null);
  const dot = name.lastIndexOf('.');
  const ending = name.slice(dot + 1);

  if (!edit) {
    return (
      <button
        ref={opener}
        type="button"
        className="attached-name"
        aria-label={`Rename ${name}`}
        title="Rename the file"
        disabled={disabled}
        onClick={() => setEdit({ typed: name.slice(0, dot), before: name })}
      >
        <bdi className="clipped">{name}</bdi>
        <Icon name="write" />
      </button>
    );
  }
  return (
    <span className="attached-name">
      <input
        aria-label="File name"
        autoFocus
        autoComplete="off"
        spellCheck={false}
        maxLength={LONGEST_STEM}
        value={edit.typed}
        onFocus={({ target }) => target.select()}
        onChange={({ target: { value } }) => {
          setEdit({ ...edit, typed: value });
          // Each key counts at once, so that Ctrl+Enter sends the new name. A slash would be read as a folder's end.
          onRename(publicFileName(`${value.replace(/[\\/]/g, '_')}.${ending}`, ending));
        }}
        onBlur={() => setEdit(undefined)}
        onKeyDown={(event) => {
          const isDone = event.key === 'Escape' || (event.key === 'Enter' && !event.ctrlKey && !event.metaKey);
          if (!isDone || event.nativeEvent.isComposing) return;
          event.preventDefault();
          event.stopPropagation();
          if (event.key === 'Escape') onRename(edit.before);
          flushSync(() => setEdit(undefined));
          opener.current?.focus();
        }}
      />
      .{ending}
    </span>
  );
}
