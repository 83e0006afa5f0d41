#!/usr/bin/env node
// A plug-in extends the classes of the library as it ships, so the command must then use those too and not
// its own bundled copies, which are there only to start faster.
const hasPlugin = process.argv.some((argument) => argument.startsWith('--plugin'));
const unbundled = new URL('../cli/main.js', import.meta.url).href;
const { main }: typeof import('./main.js') = hasPlugin ? await import(unbundled) : await import('./main.js');

process.exitCode = await main(process.argv.slice(2));

export {};
