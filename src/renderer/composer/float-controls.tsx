import { useRef, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { useCommand } from '../commands/registry';
import { Icon, IconButton } from '../controls/icon';
import { changePlacement, moveForm, usePlacement } from './floating';
import './floating.css';

const STEP = 24;
const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-STEP, 0],
  ArrowRight: [STEP, 0],
  ArrowUp: [0, -STEP],
  ArrowDown: [0, STEP],
};

export function FloatButton(): ReactNode {
  const floats = usePlacement((placement) => placement.floats);
  const toggle = (): void => changePlacement({ floats: !floats });
  useCommand('floatForm', toggle);
  return (
    <IconButton
      icon={floats ? 'dock' : 'float'}
      label={floats ? 'Dock the form under the page' : 'Float the form over the page'}
      onClick={toggle}
    />
  );
}

/** The top edge of the floating form, which moves it by pointer or by arrow keys. */
export function FloatHandle(): ReactNode {
  const grip = useRef({ x: 0, y: 0 });
  const formOf = (handle: HTMLElement): HTMLElement => handle.parentElement ?? handle;

  function take({ currentTarget, pointerId, clientX, clientY }: PointerEvent<HTMLElement>): void {
    const { offsetLeft, offsetTop } = formOf(currentTarget);
    grip.current = { x: clientX - offsetLeft, y: clientY - offsetTop };
    currentTarget.setPointerCapture(pointerId);
  }

  function drag({ currentTarget, pointerId, clientX, clientY }: PointerEvent<HTMLElement>): void {
    if (currentTarget.hasPointerCapture(pointerId))
      changePlacement(moveForm(formOf(currentTarget), clientX - grip.current.x, clientY - grip.current.y));
  }

  function nudge(event: KeyboardEvent<HTMLElement>): void {
    const [step, form] = [ARROWS[event.key], formOf(event.currentTarget)];
    if (!step || event.altKey) return;
    event.preventDefault();
    changePlacement(moveForm(form, form.offsetLeft + step[0], form.offsetTop + step[1]));
  }

  return (
    <button
      type="button"
      className="float-handle"
      aria-label="Move the form"
      title="Drag, or use the arrow keys"
      onPointerDown={take}
      onPointerMove={drag}
      onKeyDown={nudge}
    >
      <Icon name="grip" />
    </button>
  );
}
