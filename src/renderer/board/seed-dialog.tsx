import type { ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import { formatBytes } from '#shared/model/limits';
import { boardOf } from '#shared/model/refs';
import { describeSeeding } from '#shared/model/seeding';
import { call } from '../connection/core';
import { ActionButton } from '../controls/action-button';
import { Dialog } from '../controls/dialog';
import { SettingLine } from '../network/setting-line';
import { Verdict } from '../network/verdict';
import { useNode } from '../node/node-state';

export function SeedDialog({ board, onClose }: { board: Board; onClose: () => void }): ReactNode {
  const settings = useNode((state) => state.settings);
  const { seeding, reachability } = board;
  return (
    <Dialog title={seeding ? 'You seed this board' : 'Seed this board'} onDismiss={onClose}>
      <div className="stack">
        {seeding ? (
          <p role="status">{describeSeeding(seeding)}</p>
        ) : (
          <>
            <p>
              A seeder keeps a board’s pages and relays its posts, so that readers get to a board whose host is behind a
              router. It helps only if others can connect to this computer.
            </p>
            <p>
              It takes up to {formatBytes((settings?.seedMegabytes ?? 0) * 1024 * 1024)} of disk. Trackers list your IP
              address for the board, and you serve whatever is posted there.
            </p>
          </>
        )}
        {seeding?.state === 'full' && settings && (
          <SettingLine settings={settings} name="seedMegabytes" label="Megabytes for each seeded board" />
        )}
        {reachability && <Verdict verdict={reachability} />}
        <div className="dialog-buttons">
          <button type="button" className="button" onClick={onClose}>
            {seeding ? 'Done' : 'Cancel'}
          </button>
          <ActionButton
            className={seeding ? 'button' : 'button primary'}
            action={() => call('seed.set', { ...boardOf(board), seeded: !seeding })}
          >
            {seeding ? 'Stop seeding' : 'Start seeding'}
          </ActionButton>
        </div>
      </div>
    </Dialog>
  );
}
