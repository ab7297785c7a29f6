import { writeFileSync } from 'node:fs';
import { generated, root } from './generate';

for (const [path, text] of generated()) writeFileSync(new URL(path, root), text);
