import type { BoardRef } from '#shared/model/refs';
import { expectThreads } from '../board/use-steady-order';
import { showToast } from '../controls/toasts';
import { placeOf } from '../navigation/route';
import { navigate, useRouter } from '../navigation/router';

/** Opens a new board once it runs, which takes seconds. If the user has navigated meanwhile, shows a toast instead. */
export async function openWhenCreated(creation: Promise<BoardRef>): Promise<void> {
  const { route } = useRouter.getState();
  const place = placeOf(await creation);
  if (useRouter.getState().route !== route) return showToast('Your board is running.', { label: 'Open it', to: place });
  navigate(place);
  expectThreads();
}
