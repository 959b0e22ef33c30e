import type { BoardRef } from '#shared/model/refs';
import { showToast } from '../controls/toasts';
import { placeOf } from '../navigation/route';
import { navigate, useRouter } from '../navigation/router';

/** Starting a board takes a few seconds. Someone who has moved on meanwhile is told, not taken there. */
export async function openWhenCreated(creation: Promise<BoardRef>): Promise<void> {
  const { route } = useRouter.getState();
  const place = placeOf(await creation);
  if (useRouter.getState().route === route) navigate(place);
  else showToast('Your board is running.', { label: 'Open it', to: place });
}
