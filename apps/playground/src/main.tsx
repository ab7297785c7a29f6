import { createRoot } from 'react-dom/client';
import { App } from './app';
import { Player } from './model/player';
import './styles/page.css';
import './styles/panels.css';
import './styles/drawings.css';

const player = new Player();
// A link opens at its step and stays there. Only a first visit starts by itself.
const startsAlone = location.search === '' && !matchMedia('(prefers-reduced-motion: reduce)').matches;
player.load();
if (startsAlone) player.play();
addEventListener('popstate', () => player.load());

createRoot(document.getElementById('root') as HTMLElement).render(<App player={player} />);
