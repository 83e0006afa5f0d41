#!/usr/bin/env node
import { startWorkerEarly } from './early-worker.js';

const args = process.argv.slice(2);

// A plug-in extends the classes of the library as it ships, so the command must then use those too and not
// its own bundled copies, which are there only to start faster.
const hasPlugin = args.some((argument) => argument.startsWith('--plugin'));
if (!hasPlugin) startWorkerEarly(args);
const unbundled = new URL('../cli/main.js', import.meta.url).href;
const { main }: typeof import('./main.js') = hasPlugin ? await import(unbundled) : await import('./main.js');

process.exitCode = await main(args);
