import type { ReactNode } from 'react';
import { Placeholder } from '../controls/placeholder';
import { Page } from '../frame/page';

export function OpeningBoard({ error }: { error: string | undefined }): ReactNode {
  return (
    <Page>
      <Placeholder icon={error ? 'warning' : 'busy'} title={error ? 'The board cannot be opened' : 'Opening…'}>
        {error && <p>{error}</p>}
      </Placeholder>
    </Page>
  );
}
