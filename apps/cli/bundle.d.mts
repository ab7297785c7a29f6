export function bundleCli(): string;
