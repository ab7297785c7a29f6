import { type ReactNode, useId, useLayoutEffect, useRef, useState } from 'react';

interface Props {
  readonly title: string;
  readonly hint?: ReactNode;
  /** A drawing is given the width in pixels, so that its text keeps one size on any screen. */
  readonly children: ReactNode | ((width: number) => ReactNode);
}

export function Panel({ title, hint, children }: Props) {
  const id = useId();
  const body = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const element = body.current as HTMLDivElement;
    const measure = (): void => setWidth(element.clientWidth);
    measure();
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return (
    <section className="panel" aria-labelledby={id}>
      <header>
        <h2 id={id}>{title}</h2>
        <div className="hint">{hint}</div>
      </header>
      <div ref={body}>{typeof children === 'function' ? width > 0 && children(width) : children}</div>
    </section>
  );
}
