import type { ReactNode } from 'react';
import { Icon, Spinner, type IconName } from './icon';
import './messages.css';

interface PlaceholderProps {
  icon: IconName | 'busy';
  title: string;
  children?: ReactNode;
}

/** Stands where a view's content would be: empty, loading or failed. */
export function Placeholder({ icon, title, children }: PlaceholderProps): ReactNode {
  return (
    <div className={icon === 'busy' ? 'placeholder placeholder-busy' : 'placeholder'} role="status">
      <span className="placeholder-icon">{icon === 'busy' ? <Spinner /> : <Icon name={icon} />}</span>
      <h2>{title}</h2>
      {children}
    </div>
  );
}
