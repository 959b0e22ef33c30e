import { showToast } from '../controls/toasts';

/** Keeps a file that is dropped where nothing takes it from replacing the page, and says that it was not taken. */
export function startCatchingDrops(): void {
  for (const type of ['dragover', 'drop'] as const) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      if (type === 'drop' && !document.querySelector('.composer'))
        showToast('Nothing was attached. Drop files on a board or a thread that takes posts.');
    });
  }
}
