import type { ReactNode } from 'react';
import { counted } from '#shared/model/counted';
import { useCommand } from '../commands/registry';
import { Icon } from '../controls/icon';
import { focusPage } from '../frame/page';
import type { SteadyOrder } from './use-steady-order';

/** Offers the board's present order. It goes last in the page, where it stays in view and takes no room. */
export function NewOrder({ order: { isOutdated, arrived, renew } }: { order: SteadyOrder<unknown> }): ReactNode {
  function accept(): void {
    renew();
    focusPage();
  }
  useCommand('newOrder', accept, isOutdated);
  return (
    <div className="page-offer" role="status">
      {isOutdated && (
        <button type="button" className="button primary" onClick={accept}>
          <Icon name="reload" />
          {arrived > 0 ? `Show ${counted(arrived, 'new thread')}` : 'Show the new order'}
        </button>
      )}
    </div>
  );
}
