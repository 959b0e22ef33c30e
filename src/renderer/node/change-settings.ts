import type { Params } from '#shared/api/methods';
import { call } from '../connection/core';
import { toastFailure } from '../controls/toasts';
import { useNode } from './node-state';

/** Changes a setting optimistically: the page shows the new value at once, and reverts it if the core refuses. */
export function changeSettings<M extends `settings.set${'Network' | 'Saving' | 'Preferences' | 'Api'}`>(
  method: M,
  changes: Params<M>,
): void {
  const { settings } = useNode.getState();
  useNode.setState({ settings: settings && { ...settings, ...changes } });
  call(method, changes).catch((error: unknown) => {
    useNode.setState({ settings });
    toastFailure(error);
  });
}
