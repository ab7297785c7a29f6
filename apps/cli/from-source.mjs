// Runs the command line from the source, with no build: node apps/cli/from-source.mjs demo
import { pathToFileURL } from 'node:url';
import { bundleCli } from './bundle.mjs';

await import(pathToFileURL(bundleCli()).href);
