import { defineConfig } from 'vite';

export default defineConfig({
  base: './',
  build: {
    emptyOutDir: true,
    license: { fileName: 'THIRD-PARTY-LICENSES.md' },
    // One file from loopback: splitting it would gain nothing.
    chunkSizeWarningLimit: 1000,
  },
});
