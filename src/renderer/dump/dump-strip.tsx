import { useEffect, useRef, useState, type DragEvent, type KeyboardEvent, type ReactNode } from 'react';
import type { Dump, DumpPost } from '#shared/model/dump';
import { UploadPreview } from '../composer/upload-preview';
import { call } from '../connection/core';
import { Icon, IconButton } from '../controls/icon';
import { toastFailure } from '../controls/toasts';
import { removePost, selectPost } from './control-dump';
import './dump.css';

const DRAGGED_TYPE = 'application/x-fiveleaf-dump-post';
const KEYS_HINT = 'Drag to reorder. Arrows choose a post, Shift and an arrow move it, and Delete removes it.';

/** The posts of a dump as thumbnails. The form below edits the selected one. */
export function DumpStrip({ dump, selected }: { dump: Dump; selected: DumpPost }): ReactNode {
  const { key, target, posts, posted } = dump;
  const at = posts.findIndex((post) => post.key === selected.key);
  const firstFree = dump.sending ? 1 : 0;
  const list = useRef<HTMLUListElement>(null);
  const [over, setOver] = useState<number>();

  useEffect(() => {
    list.current?.children[at]?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [at]);

  function move(post: string, to: number): void {
    const place = Math.min(Math.max(to, firstFree), posts.length - 1);
    selectPost(target, post);
    call('dump.move', { key, post, to: place }).catch(toastFailure);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const places: Record<string, number> = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: posts.length - 1 };
    const to = places[event.key];
    if (event.key === 'Delete' || event.key === 'Backspace') removePost(dump, selected).catch(toastFailure);
    else if (to === undefined) return;
    else if (event.shiftKey) move(selected.key, to);
    else selectPost(target, (posts[to] ?? selected).key);
    event.preventDefault();
  }

  function onDragOver(event: DragEvent, index: number): void {
    if (!event.dataTransfer.types.includes(DRAGGED_TYPE)) return;
    event.preventDefault();
    setOver(index);
  }

  return (
    <div className="dump-strip">
      <ul
        ref={list}
        role="listbox"
        aria-label="Posts of the dump"
        aria-description={KEYS_HINT}
        aria-orientation="horizontal"
        aria-activedescendant={selected.key}
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        {posts.map((post, index) => (
          <li
            key={post.key}
            id={post.key}
            role="option"
            aria-label={`${posted + index + 1}: ${post.file?.name ?? 'no file'}`}
            aria-selected={index === at}
            title={`${post.file?.name ?? post.link}\n${KEYS_HINT}`}
            data-drop={over === index && index !== at ? (index < at ? 'before' : 'after') : undefined}
            draggable={index >= firstFree}
            onMouseDown={() => selectPost(target, post.key)}
            onDragStart={(event) => event.dataTransfer.setData(DRAGGED_TYPE, post.key)}
            onDragOver={(event) => onDragOver(event, index)}
            onDragEnd={() => setOver(undefined)}
            onDrop={({ dataTransfer }) => {
              if (dataTransfer.types.includes(DRAGGED_TYPE)) move(dataTransfer.getData(DRAGGED_TYPE), index);
            }}
          >
            {post.file ? <UploadPreview file={post.file} /> : <span className="attached-preview" />}
            <span className="dump-marks">
              {posted + index + 1}
              {post.text && <Icon name="write" />}
              {post.spoiler && <Icon name="hidden" />}
            </span>
          </li>
        ))}
      </ul>
      <IconButton
        icon="back"
        label="Move this post earlier"
        disabled={at <= firstFree}
        onClick={() => move(selected.key, at - 1)}
      />
      <IconButton
        icon="forward"
        label="Move this post later"
        disabled={at < firstFree || at === posts.length - 1}
        onClick={() => move(selected.key, at + 1)}
      />
    </div>
  );
}
