import { apiReport } from './api-report.js';
import { commandsPage, optionsPage } from './pages.js';

/** The committed files that are made from the built package: for each path, a function that gives its text. */
export const referenceFiles = {
  'docs/options.md': optionsPage,
  'docs/commands.md': commandsPage,
  'api-report.txt': apiReport,
};
