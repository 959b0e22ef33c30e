import type { ReactNode } from 'react';
import { useQuery } from '../connection/use-query';
import { ActionButton } from '../controls/action-button';
import { Notice } from '../controls/notice';
import { Placeholder } from '../controls/placeholder';
import { formatMinute } from '../controls/wording';
import { Page } from '../frame/page';
import { WelcomeView } from '../welcome/welcome-view';
import { DirectoryList } from './directory-list';

/**
 * The directory, or the welcome screen while there is none. The stored directory shows while a fresh one is fetched.
 */
export function HomeView(): ReactNode {
  const stored = useQuery('directory.get', { offline: true }, () => false).value;
  const { value: fresh, reload } = useQuery('directory.get', { offline: false }, ({ type }) => type === 'settings');
  const { entries, fetchedAt, problem } = fresh ?? stored ?? {};
  const notice = problem && (
    <Notice icon="offline" tone="warning" actions={<ActionButton action={reload}>Try again</ActionButton>}>
      <strong>The directory cannot be fetched.</strong> {problem}{' '}
      {fetchedAt !== undefined && `This is the copy from ${formatMinute(fetchedAt)}.`}
    </Notice>
  );
  const isWaiting = !entries && !fresh;
  return (
    <>
      {notice}
      {entries && <DirectoryList entries={entries} />}
      {isWaiting && (
        <Page>
          <Placeholder icon="busy" title="Fetching the directory…" />
        </Page>
      )}
      {!entries && !isWaiting && <WelcomeView />}
    </>
  );
}
