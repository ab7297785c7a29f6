// Runs the command line from the source, with no build: node scripts/cli.mjs demo
import { pathToFileURL } from 'node:url';
import { bundleCli } from './bundle-cli.mjs';

await import(pathToFileURL(bundleCli()).href);
