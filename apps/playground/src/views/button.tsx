import type { ComponentProps } from 'react';

/** A disabled button keeps the keyboard's focus, which the `disabled` attribute would drop. */
export function Button({ disabled, onClick, ...props }: ComponentProps<'button'>) {
  return <button type="button" aria-disabled={disabled} onClick={disabled ? undefined : onClick} {...props} />;
}
