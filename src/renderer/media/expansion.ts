import { forgetViewState, setViewState } from '../navigation/view-state';
import { shortId, useChoice, usePartKey } from '../post/use-opened';

const ALL = 'expand all';
const ONE = 'picture ';

export function useIsAllExpanded(): boolean {
  return useChoice(ALL)[0] ?? false;
}

/** Overrides what was chosen for single pictures. */
export function setAllExpanded(isOn: boolean): void {
  forgetViewState(ONE);
  setViewState(ALL, isOn || undefined);
}

export function useExpansion(fileId: string, isPicture: boolean): [boolean, (expanded: boolean) => void] {
  const all = useIsAllExpanded();
  const key = usePartKey(ONE + shortId(fileId));
  // An open video is not kept in the history entry, because it would start playing on the reader's return.
  const [chosen, choose] = useChoice(isPicture ? key : undefined);
  const usual = all && isPicture;
  return [chosen ?? usual, (expanded) => choose(expanded === usual ? undefined : expanded)];
}
