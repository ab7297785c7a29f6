import { useEffect, useState } from 'react';
import type { Player } from '../model/player';
import { Button } from './button';

const CONFIRMATION_MS = 2000;

export function CopyLink({ player, disabled }: { player: Player; disabled: boolean }) {
  const [isCopied, setCopied] = useState(false);
  useEffect(() => {
    if (!isCopied) return;
    const timer = setTimeout(() => setCopied(false), CONFIRMATION_MS);
    return () => clearTimeout(timer);
  }, [isCopied]);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(player.link());
      setCopied(true);
    } catch {
      player.pause('The browser did not allow copying. The link is in the address bar.');
    }
  }

  return (
    <Button className="copy" aria-live="polite" disabled={disabled} onClick={copy}>
      {isCopied ? 'Copied' : 'Copy link'}
    </Button>
  );
}
