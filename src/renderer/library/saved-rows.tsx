import { useState, type ReactNode } from 'react';
import { threadTitle } from '#shared/markup/thread-title';
import { counted } from '#shared/model/counted';
import { formatBytes } from '#shared/model/limits';
import { targetKey, type ThreadRef } from '#shared/model/refs';
import type { SavedBoard, SavedThread } from '#shared/model/saved';
import { countedFiles } from '#shared/model/saved-wording';
import type { ThreadState } from '#shared/model/thread';
import type { Standing } from '../board/standing';
import { IconButton } from '../controls/icon';
import { formatMinute } from '../controls/wording';
import { ThreadThumbnail } from '../media/preview';
import { hrefOf, placeOf } from '../navigation/route';
import { SavedDialog } from '../saving/saved-dialog';
import { ThreadNews } from '../watching/thread-news';
import { boardName } from './board-name';
import { STATE_WORDING } from './filters';

const TONES: Record<ThreadState, Standing['tone']> = {
  live: 'good',
  archived: 'busy',
  gone: 'idle',
  unreachable: 'bad',
};

export function SavedRows({ threads, boards }: { threads: SavedThread[]; boards: SavedBoard[] }): ReactNode {
  const [opened, setOpened] = useState<ThreadRef>();
  return (
    <>
      <ul className="library-list" aria-label="Saved threads">
        {threads.map((saved) => (
          <SavedRow
            key={targetKey(saved.ref)}
            saved={saved}
            board={boardName(boards, saved.ref)}
            onOptions={() => setOpened(saved.ref)}
          />
        ))}
      </ul>
      {opened && <SavedDialog threadRef={opened} onClose={() => setOpened(undefined)} />}
    </>
  );
}

function SavedRow({
  saved,
  board,
  onOptions,
}: {
  saved: SavedThread;
  board: string;
  onOptions: () => void;
}): ReactNode {
  const { ref, op, state, posts, files, missing, bytes, savedAt, checkedAt, note } = saved;
  // Only a stored file is shown, because the library never uses the network.
  const file = op.files.find(({ stored }) => stored && stored.kind !== 'audio');
  const isUnchecked = checkedAt === undefined && state !== 'gone' && state !== 'unreachable';
  const facts = [
    counted(posts, 'post'),
    missing > 0 ? `${files} of ${counted(files + missing, 'file')}` : files > 0 && countedFiles(saved),
    formatBytes(bytes),
    `saved ${formatMinute(savedAt)}`,
  ];
  return (
    <li className="saved-row">
      <a href={hrefOf(placeOf(ref))}>
        <span className="saved-picture">
          <ThreadThumbnail file={file} />
        </span>
        <span className="saved-words">
          <bdi className="clipped library-title">{threadTitle(op)}</bdi>
          <span className="hint">
            <bdi className="clipped library-board">{board}</bdi> · {facts.filter(Boolean).join(' · ')}
          </span>
          {note && <bdi className="clipped saved-note">{note}</bdi>}
        </span>
        <ThreadNews threadRef={ref} />
        <span className="saved-state hint">
          <span className={`dot dot-${isUnchecked ? 'idle' : TONES[state]}`} />
          {isUnchecked ? 'Imported' : STATE_WORDING[state]}
        </span>
      </a>
      <IconButton icon="write" label="Files, note, export and delete" onClick={onOptions} />
    </li>
  );
}
