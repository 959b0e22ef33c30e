import { create } from 'zustand';
import { hostToAsk } from '#shared/links/media-hosts';
import type { Attachment } from '#shared/model/post';
import { changeSettings } from '../node/change-settings';
import { useNode } from '../node/node-state';

/** Why a file is not loaded automatically. `unknown` lasts only until the settings have arrived. */
export type Withheld = 'work' | 'unknown' | { host: string };

/** The files that the user has asked for, by id. */
const useAsked = create<Record<string, true | undefined>>(() => ({}));

useNode.subscribe(({ settings }, before) => {
  if (settings?.workMode && !before.settings?.workMode) useAsked.setState({}, true);
});

export function allowFile(id: string): void {
  useAsked.setState({ [id]: true });
}

export function allowHost(host: string): void {
  const mediaHosts = [...(useNode.getState().settings?.mediaHosts ?? []), host];
  changeSettings('settings.setPreferences', { mediaHosts });
}

export function useWithheld(file: Attachment, isStored: boolean): Withheld | undefined {
  const isAsked = useAsked((asked) => asked[file.id]);
  const mode = useNode(({ settings }) => (settings ? settings.workMode && 'work' : 'unknown'));
  const host = useNode(({ settings, sites = [] }) =>
    // By adding a site, the user has agreed to load files from its media host.
    settings && !isStored && !sites.some(({ mediaUrl }) => file.url.startsWith(`${mediaUrl}/`))
      ? hostToAsk(file.url, settings)
      : undefined,
  );
  if (isAsked || file.kind === 'link') return undefined;
  return mode === 'unknown' || host === undefined ? mode || undefined : { host };
}
