import { LIMITS } from '#shared/model/limits';
import { showToast } from '../controls/toasts';
import { changeTabs, useRouter } from './router';
import { reopen } from './tabs';

export function reopenTab(): void {
  const { tabs, closed = [] } = useRouter.getState().tabs;
  if (closed.length === 0) showToast('There is no closed tab to reopen.');
  else if (tabs.length >= LIMITS.tabs) showToast(`At most ${LIMITS.tabs} tabs can be open. Close some first.`);
  else changeTabs(reopen);
}

export function forgetClosedTabs(): void {
  changeTabs((all) => ({ ...all, closed: undefined }));
}
