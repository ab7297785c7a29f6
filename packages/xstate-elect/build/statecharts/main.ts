import { mkdirSync, writeFileSync } from 'node:fs';
import { generated, root } from './generate';

mkdirSync(new URL('statecharts', root), { recursive: true });
for (const [path, text] of generated()) writeFileSync(new URL(path, root), text);
